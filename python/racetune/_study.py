"""Ask and tell, over the protocol of `racetune serve`."""

import contextlib
import json
import math
import os
import re
import select
import shutil
import subprocess
import sys
import tempfile
import threading
import traceback
import weakref
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, SupportsFloat

from ._program import RacetuneError, program, runs
from ._result import Config, Result
from ._scenario import Space, named, plain

Outcome = SupportsFloat | Mapping[str, SupportsFloat]
Message = dict[str, Any]

# How long ask waits for a further trial before it takes it that the tuner needs results first.
_PATIENCE = 0.25


@dataclass(frozen=True)
class Trial:
    """One run that the tuner asks for."""

    config: Config
    instance: Any  # None without instances
    seed: int
    id: int = field(repr=False)


def failure(error: BaseException) -> Message:
    lines = traceback.format_exception(error)
    return {"error": f"raised {type(error).__name__}\n{''.join(lines).rstrip()}"}


def answer(outcome: Outcome) -> Message:
    try:
        measures = {str(k): float(x) for k, x in (outcome if isinstance(outcome, Mapping) else {"cost": outcome}).items()}
        cost = measures.pop("cost")
    except (KeyError, TypeError, ValueError):
        return {"error": f'returned neither a number nor a dict of numbers with the key "cost"\n{outcome!r:.200}'}
    if math.isnan(cost):
        return {"error": "returned a cost that is not a number"}
    largest = sys.float_info.max  # JSON has no infinity
    return {"cost": min(max(cost, -largest), largest), "measures": {k: x for k, x in measures.items() if math.isfinite(x)}}


class Study:
    """A job whose runs you make yourself. It takes the arguments of tune.

    `workers` is the most trials that are out at once. `name` stands for what is run: under another
    name, the runs that `out` holds are not used again.
    """

    def __init__(
        self,
        parameters: Mapping[str, Any],
        instances: Iterable[Any] | None = None,
        *,
        name: str = "ask and tell",
        out: str | os.PathLike[str] | None = None,
        progress: bool | None = None,
        **options: Any,
    ) -> None:
        if isinstance(instances, str | os.PathLike):
            raise TypeError("instances is a list, or a dict from names to instances")
        self._space, self._instances = Space(parameters), named(() if instances is None else instances)
        self._progress = (sys.stderr.isatty() or "ipykernel" in sys.modules) if progress is None else progress
        self._line = ""  # of progress, on the screen
        self._unread = b""
        self._untold: set[int] = set()
        self._reading, self._writing = threading.RLock(), threading.Lock()
        self._result: Result | None = None
        self._ended = False

        scenario = {"version": 1, "function": name, "objective": "mean", "parameters": self._space.declared}
        scenario |= {key: value for key, value in options.items() if value is not None}
        for key in ("best_known", "classes", "features", "parameter_file", "start"):
            if isinstance(path := options.get(key), str) and os.path.exists(path):
                scenario[key] = Path(path)
        if instances is not None:
            scenario["instances"] = list(self._instances)
        if isinstance(start := options.get("start"), Mapping | list):
            scenario["start"] = [self._space.encode(c) for c in (start if isinstance(start, list) else [start])]
        text = json.dumps(scenario, indent=1, ensure_ascii=False, default=plain)

        self._scratch = Path(tempfile.mkdtemp(prefix="racetune-"))
        self._remove = weakref.finalize(self, shutil.rmtree, self._scratch, ignore_errors=True)
        self._out = Path(out or self._scratch).absolute()
        self._out.mkdir(parents=True, exist_ok=True)
        (self._out / "function.json").write_text(text, encoding="utf-8")
        command = [program(), "serve", "function.json", "--out=.", f"--report={out is not None}"]
        with open(self._scratch / "errors", "wb") as errors:
            # In a session of its own, the program is stopped by this client and not by the terminal.
            pipe = subprocess.PIPE
            self._process = subprocess.Popen(command, 0, None, pipe, pipe, errors, cwd=self._out, start_new_session=True)
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        _studies.add(self)

    def ask(self) -> Trial | None:
        """The next trial. It is None if the job is done, or if trials are out whose results the tuner needs first."""
        return self._next(_PATIENCE if self._untold else None)

    def __iter__(self) -> Iterator[Trial]:
        """Every trial. It waits for the results that it needs, so tell them in the loop or from another thread."""
        while trial := self._next(None):
            yield trial

    def tell(self, trial: Trial, outcome: Outcome | BaseException, seconds: float = 0) -> None:
        """Gives a trial's cost, a dict of its cost and its measures, or the exception that it failed with."""
        self._send(trial, {**(failure(outcome) if isinstance(outcome, BaseException) else answer(outcome)), "seconds": seconds})

    @property
    def done(self) -> bool:
        """Whether ask has found that no trial is left."""
        return self._ended

    def result(self) -> Result:
        """The answer. A job that is not done is stopped first, and gives the best so far."""
        self.close()
        if self._result is None:
            raise RacetuneError("the job ended before it had an answer")
        return self._result

    def close(self) -> None:
        """Stops the job. With `out`, the same call goes on from here."""
        self._stop()
        for _ in self:
            pass

    def __enter__(self) -> "Study":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _stop(self) -> None:
        with self._writing:
            self._input.close()

    def _send(self, trial: Trial, message: Message) -> None:
        with self._writing:
            if trial.id not in self._untold:
                raise ValueError(f"{trial} is not waiting for a result")
            self._untold.remove(trial.id)
            if not self._input.closed:
                with contextlib.suppress(BrokenPipeError):  # the next read says why
                    self._input.write(json.dumps({"id": trial.id, **message}, default=plain).encode() + b"\n")

    def _next(self, patience: float | None) -> Trial | None:
        with self._reading:
            while not self._ended:
                if b"\n" in self._unread:
                    line, self._unread = self._unread.split(b"\n", 1)
                    if trial := self._take(json.loads(line)):
                        return trial
                elif patience is not None and not select.select([self._output], [], [], patience)[0]:
                    break
                elif received := self._output.read(1 << 16):
                    self._unread += received
                else:
                    self._end()
        return None

    def _take(self, message: Message) -> Trial | None:
        match message["type"]:
            case "run":
                self._untold.add(message["id"])
                instance = self._instances.get(message.get("instance", ""))
                return Trial(self._space.decode(message["config"]), instance, message["seed"], message["id"])
            case "progress" if self._progress:
                self._show(f"{message['phase']} {message['fraction']:4.0%} {message['text']}")
            case "note" if self._progress or message["text"].startswith("warning"):
                self._show("")
                print(message["text"], file=sys.stderr)
            case "done":
                for row in message["table"]["rows"]:
                    for holder in [row, *row.get("front", []), *row.get("runners_up", [])]:
                        holder["config"] = self._space.decode(holder["config"])
                self._result = Result(message["table"], runs(self._out), message["text"])
        return None

    def _show(self, line: str) -> None:
        line = line[: shutil.get_terminal_size((120, 0)).columns - 1]
        if line or self._line:
            print(f"\r{line:{len(self._line)}}", end="" if line else "\r", file=sys.stderr, flush=True)
        self._line = line

    def _end(self) -> None:
        self._ended, stopped = True, self._input.closed
        self._stop()
        self._output.close()
        self._show("")
        code, errors = self._process.wait(), (self._scratch / "errors").read_text(encoding="utf-8")
        self._remove()
        if code != 0 and not (stopped and code == 130):
            raise RacetuneError.printed(re.sub(r"function\.json(:\d+)?: ", "", errors))


_studies: "weakref.WeakSet[Study]" = weakref.WeakSet()


def _release() -> None:
    """A forked worker must not hold the program's input open, or that would outlive its client, nor remove its folder."""
    for study in _studies:
        study._input.close()
        study._remove.detach()


os.register_at_fork(after_in_child=_release)
