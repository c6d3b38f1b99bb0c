"""Translates between Python's values and those of a scenario."""

import json
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

from ._result import Config


def spell(value: object) -> str:
    """A text for a choice or an instance that is the same in each process, or else ""."""
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    text = str(getattr(value, "__name__", value))
    return text if len(text) <= 200 and text.isprintable() and " at 0x" not in text else ""


def named(things: Iterable[Any]) -> dict[str, Any]:
    """Names things by their text where that tells all apart, and else by their places."""
    if isinstance(things, Mapping):
        return {str(name): thing for name, thing in things.items()}
    things = list(things)
    by_text = {spell(thing): thing for thing in things}
    return by_text if "" not in by_text and len(by_text) == len(things) else {f"no.{i}": x for i, x in enumerate(things)}


def plain(value: object) -> object:
    """What JSON can hold of NumPy's numbers, paths and other collections."""
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, Iterable):
        return dict(value) if isinstance(value, Mapping) else list(value)
    raise TypeError(f"a scenario cannot hold {value!r}")


class Space:
    """The parameters. The program knows a choice by its name, and the function gets the object itself."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        self.declared: dict[str, Any] = {}
        self._choices: dict[str, dict[str, Any]] = {}
        for name, given in parameters.items():
            if isinstance(given, list | range):
                given = {"values": given}
            elif isinstance(given, tuple):
                raise TypeError(f'{name}: write {{"type": "real", "range": [low, high]}} for bounds, and a list for choices')
            elif not isinstance(given, Mapping):
                given = {"value": given}
            self.declared[name] = declared = dict(given)
            if "value" in declared and "type" not in declared:
                declared["values"] = [declared.pop("value")]
            if "values" in declared and declared.get("type") not in ("boolean", "bool"):
                self._choices[name] = named(declared["values"])
                declared["values"] = list(self._choices[name])
            if "default" in declared:
                declared["default"] = self._encode(name, declared["default"])

    def _encode(self, name: str, value: object) -> object:
        choices = self._choices.get(name, {})
        for text, choice in choices.items():
            if choice is value or (type(choice) is type(value) and choice == value):
                return text
        return spell(value) if choices else value

    def encode(self, config: Mapping[str, object]) -> Config:
        return {name: self._encode(name, value) for name, value in config.items()}

    def decode(self, config: Config) -> Config:
        decoded = dict(config)
        for name, value in config.items():
            if name in self._choices:
                decoded[name] = self._choices[name][value]
            elif self.declared.get(name, {}).get("type") in ("real", "float"):
                decoded[name] = float(value)
        return decoded
