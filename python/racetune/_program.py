"""Finds and calls the racetune program."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any


class RacetuneError(Exception):
    """The program refused a job, or could not go on with it."""

    @classmethod
    def printed(cls, text: str) -> "RacetuneError":
        return cls(text.removeprefix("racetune: ").strip() or "the racetune program was killed")


def program() -> str:
    """The wheel's own copy or, in a checkout, the one on PATH."""
    path = shutil.which("racetune", path=Path(__file__).with_name("bin")) or shutil.which("racetune")
    if path is None:
        raise RacetuneError("the racetune program is not on PATH; install the wheel, which carries it")
    return path


def main() -> None:
    os.execv(program(), ["racetune", *sys.argv[1:]])


def runs(study: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """Every run in a study's folder, as flat records for pandas.DataFrame. The columns are those of `racetune runs`."""
    listing = subprocess.run([program(), "runs", "--json", "--", study], capture_output=True, encoding="utf-8")
    if listing.returncode != 0:
        raise RacetuneError.printed(listing.stderr)
    records: list[dict[str, Any]] = json.loads(listing.stdout)
    for record in records:
        for group in ("measures", "config"):
            record.update({f"{group}.{name}": value for name, value in record.pop(group, {}).items()})
    return records
