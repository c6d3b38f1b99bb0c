"""Tunes the parameters of a function. This is a client of the racetune program, which does all the tuning."""

from ._program import RacetuneError, runs
from ._result import Compromise, Result
from ._study import Study, Trial
from ._tune import tune

__all__ = ["Compromise", "RacetuneError", "Result", "Study", "Trial", "runs", "tune"]
