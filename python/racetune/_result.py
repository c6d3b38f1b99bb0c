"""What a job leaves behind."""

from dataclasses import dataclass, field
from typing import Any

Config = dict[str, Any]


@dataclass(frozen=True)
class Compromise:
    """One configuration of a front, with its mean cost and its mean of the other objective."""

    config: Config
    values: dict[str, float]


@dataclass(frozen=True, repr=False)
class Result:
    """A tuned table. It prints as `racetune tune` prints it."""

    table: dict[str, Any]  # the document of `racetune tune --json`
    runs: list[dict[str, Any]] = field(compare=False)  # as racetune.runs gives them
    text: str

    def __repr__(self) -> str:
        return self.text

    @property
    def best(self) -> Config:
        """The winning configuration."""
        return dict(self._row["config"])

    @property
    def front(self) -> list[Compromise]:
        """With trade_off, the configurations that no other beats in both objectives, from the best cost on."""
        return [Compromise(point["config"], point["values"]) for point in self._row.get("front", [])]

    @property
    def verdict(self) -> str:
        """How the test went against the defaults: better, same, worse, inconclusive or untested."""
        return str(self.table["test"]["verdict"])

    @property
    def meets_limits(self) -> bool:
        """Whether all that was required has been shown to hold."""
        return all(limit["met"] for row in self.table["rows"] for limit in row.get("limits", []))

    @property
    def interrupted(self) -> bool:
        """Whether the job was stopped, so that this is the best so far, and untested."""
        return bool(self.table.get("interrupted"))

    @property
    def _row(self) -> dict[str, Any]:
        rows: list[dict[str, Any]] = self.table["rows"]
        if len(rows) > 1:
            raise ValueError(f"each of {len(rows)} classes has its own answer; see table['rows']")
        return rows[0]
