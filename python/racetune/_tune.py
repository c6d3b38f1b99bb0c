"""Tunes a function from start to end."""

import ast
import functools
import hashlib
import inspect
import os
import textwrap
import time
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from threading import current_thread, main_thread
from typing import Any

from ._program import RacetuneError
from ._result import Config, Result
from ._study import Message, Outcome, Study, Trial, answer, failure

Function = Callable[[Config, Any, int], Outcome]


def tune(
    function: Function,
    parameters: Mapping[str, Any],
    instances: Iterable[Any] | None = None,
    *,
    budget: int | str | None = None,
    seed: int | None = None,
    workers: int = 1,
    executor: Executor | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Result:
    """Finds the configuration with the lowest mean of function(config, instance, seed), and tests it.

    The function returns its cost, or a dict of "cost" and further measures. An exception is a failed run.
    Ctrl-C ends the job, and returns the best so far.

    parameters: as in a scenario, such as {"p": {"type": "real", "range": [0, 1], "default": 0.2}}.
    instances: any objects, or a dict from names to them. Some are held out for the test.
    budget: the tuning runs, or a time such as "10m". The test comes on top.
    workers: the runs at once, in threads or else on the executor.
    out: a folder for the study, its table and its report. The same call again goes on from there.
    progress: whether to show it. By default that is done in a terminal and in a notebook.
    options: further keys of a scenario, such as require, trade_off, stop_at, stall and maximise.
    """
    options = {"name": identify(function), "budget": budget, "seed": seed, "workers": workers, **options}
    with Study(parameters, instances, out=out, progress=progress, **options) as study:
        try:
            if executor is None and workers == 1:
                for trial in study:
                    study._send(trial, call(function, trial))
            else:
                run_in_parallel(study, function, executor, workers)
        except KeyboardInterrupt as interrupt:
            try:
                return study.result()
            except RacetuneError:
                raise interrupt from None
        return study.result()


def identify(function: Function) -> str:
    """Its name and a digest of its code, so that a study does not take the runs of one function for another's."""
    if isinstance(function, functools.partial):
        return identify(function.func)
    name = getattr(function, "__name__", type(function).__name__)
    try:
        code = ast.unparse(ast.parse(textwrap.dedent(inspect.getsource(function))))  # without comments and layout
    except (OSError, SyntaxError, TypeError):
        return name
    return f"{name} {hashlib.sha256(code.encode()).hexdigest()[:8]}"


def call(function: Function, trial: Trial) -> Message:
    clock = time.process_time if current_thread() is main_thread() else time.thread_time
    began = clock()
    try:
        message = answer(function(trial.config, trial.instance, trial.seed))
    except Exception as error:
        message = failure(error.with_traceback(error.__traceback__ and error.__traceback__.tb_next))
    return {**message, "seconds": clock() - began}


def run_in_parallel(study: Study, function: Function, executor: Executor | None, workers: int) -> None:
    pool = executor or ThreadPoolExecutor(workers)
    faults: list[BaseException] = []

    def finish(trial: Trial, future: Future[Message]) -> None:
        try:
            study._send(trial, future.result())
        except BaseException as fault:  # of the executor, which says nothing about the configuration
            faults.append(fault)
            study._stop()

    try:
        for trial in study:
            if not faults:
                pool.submit(call, function, trial).add_done_callback(functools.partial(finish, trial))
    finally:
        if executor is None:
            pool.shutdown(wait=False, cancel_futures=True)
    if faults:
        raise faults[0]
