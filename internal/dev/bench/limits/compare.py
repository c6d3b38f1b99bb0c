"""Sets racetune beside Optuna on problems with two objectives, and under a limit.

    go build -o limits ./internal/dev/bench/limits
    python internal/dev/bench/limits/compare.py ./limits jobs.jsonl

It needs both packages. Each job is added to the file as it ends, and is not made again.
A tuner such as tpe-5 runs each trial on five instances, the same for all trials.
"""

import argparse
import json
import math
import re
import statistics
import subprocess
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

RUNS, INSTANCES = 1000, 200
UNSEEN = {"front": 150, "limit": 1500}
TUNERS = {
    "front": ["racetune", "tpe-5", "tpe-10", "nsga-1", "nsga-2"],
    "limit": ["racetune", "tpe-5", "tpe-10", "nsga-2"],
}

Config = Mapping[str, object]
Point = tuple[float, float]


class Job(NamedTuple):
    task: str
    problem: str
    variant: int
    tuner: str
    limit: float
    points: list[Point]  # the mean cost and work of each answer, on unseen instances
    confirmed: bool = False  # racetune's own test showed that the limit is met


class Problem:
    def __init__(self, program: str, name: str) -> None:
        self.process = subprocess.Popen([program, name], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        self.limit: float = self.read()
        self.parameters: dict[str, dict[str, Any]] = self.read()

    def read(self) -> Any:
        assert self.process.stdout
        return json.loads(self.process.stdout.readline())

    def run(self, config: Config, variant: int, first: int, count: int, seed: int) -> dict[str, float]:
        texts = {name: str(value) for name, value in config.items()}
        request = {"config": texts, "variant": variant, "first": first, "count": count, "seed": seed}
        print(json.dumps(request), file=self.process.stdin, flush=True)
        return dict(self.read())


def ask_racetune(problem: Problem, task: str, variant: int) -> tuple[list[Config], bool]:
    import racetune

    result = racetune.tune(
        lambda config, instance, seed: problem.run(config, variant, instance, 1, seed),
        parameters=problem.parameters,
        instances=range(INSTANCES),
        budget=RUNS,
        seed=variant,
        require=[f"work <= {problem.limit}"] if task == "limit" else [],
        trade_off="work" if task == "front" else None,
    )
    return [point.config for point in result.front] or [result.best], result.meets_limits


def ask_optuna(problem: Problem, task: str, variant: int, tuner: str) -> list[Config]:
    import optuna

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    kind, count = tuner.split("-")

    def objective(trial: Any) -> float | Point:
        for name, p in sorted(problem.parameters.items(), key=lambda item: "when" in item[1]):
            if "when" in p:
                parent, op, _ = p["when"].split(maxsplit=2)
                if (trial.params[parent] in re.findall(r'"(\w+)"', p["when"])) == (op == "!="):
                    continue
            if "values" in p:
                trial.suggest_categorical(name, p["values"])
            else:
                suggest = trial.suggest_int if p["type"] == "integer" else trial.suggest_float
                suggest(name, *p["range"], log=p.get("log", False))
        means = problem.run(trial.params, variant, 0, int(count), 1 + 100 * trial.number)
        trial.set_user_attr("excess", [means["work"] - problem.limit])
        return means["cost"] if task == "limit" else (means["cost"], means["work"])

    sampler = optuna.samplers.TPESampler if kind == "tpe" else optuna.samplers.NSGAIISampler
    excess = (lambda trial: trial.user_attrs["excess"]) if task == "limit" else None
    study = optuna.create_study(
        directions=["minimize"] * (1 if task == "limit" else 2), sampler=sampler(seed=variant, constraints_func=excess)
    )
    cast = {"real": float, "integer": int, "categorical": str}
    study.enqueue_trial({name: cast[p["type"]](p["default"]) for name, p in problem.parameters.items()})
    study.optimize(objective, n_trials=RUNS // int(count))
    return [trial.params for trial in ([study.best_trial] if task == "limit" else study.best_trials)]


def play(program: str, task: str, name: str, variant: int, tuner: str) -> Job:
    problem = Problem(program, name)
    with problem.process:
        if tuner == "racetune":
            configs, confirmed = ask_racetune(problem, task, variant)
        else:
            configs, confirmed = ask_optuna(problem, task, variant, tuner), False
        means = [problem.run(config, -1, 0, UNSEEN[task], 1) for config in configs]
    return Job(task, name, variant, tuner, problem.limit, [(m["cost"], m["work"]) for m in means], confirmed)


def front(points: Iterable[Point]) -> list[Point]:
    kept: list[Point] = []
    for point in sorted((cost, work) for cost, work in points):
        if not kept or point[1] < kept[-1][1]:
            kept.append(point)
    return kept


def hypervolume(points: Iterable[Point], best: list[Point]) -> float:
    """The best front spans 0 to 1 in both objectives, and the reference point is 1.1 in both."""
    (least_cost, most_work), (most_cost, least_work) = best[0], best[-1]
    volume, ceiling = 0.0, 1.1
    for cost, work in front(points):
        x, y = (cost - least_cost) / (most_cost - least_cost), (work - least_work) / (most_work - least_work)
        if x < 1.1 and y < ceiling:
            volume, ceiling = volume + (1.1 - x) * (ceiling - y), y
    return volume


def cell(own: list[Job], others: list[Job]) -> str:
    """Sums up one tuner on one problem, against the best that any job found there."""
    best = front(point for job in others if job.task == "front" for point in job.points)
    if own[0].task == "front":
        values = [hypervolume(job.points, best) / hypervolume(best, best) for job in own]
        remark = f"{statistics.mean(len(job.points) for job in own):.0f} points"
    else:
        feasible = min(cost for job in others for cost, work in job.points if work <= job.limit)
        values = [abs(job.points[0][0] - feasible) / (best[-1][0] - best[0][0]) for job in own]
        remark = f"{sum(job.points[0][1] > job.limit for job in own)} of {len(own)} break it"
        if own[0].tuner == "racetune":
            remark += f", {sum(job.confirmed for job in own)} confirmed"
    error = statistics.stdev(values) / math.sqrt(len(values)) if len(values) > 1 else math.nan
    return f"{statistics.mean(values):.3f} ± {error:.3f} ({remark})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("jobs", type=Path)
    parser.add_argument("--tasks", nargs="*", default=list(TUNERS))
    parser.add_argument("--problems", nargs="+", default=["swarm", "genetic", "ants", "convex", "concave"])
    parser.add_argument("--variants", nargs="+", type=int, default=range(1, 5))
    parser.add_argument("--tuners", nargs="+")
    args = parser.parse_args()
    args.jobs.touch()
    jobs = [Job(*json.loads(line)) for line in args.jobs.read_text().splitlines()]
    for key in [(t, p, v, u) for v in args.variants for t in args.tasks for p in args.problems for u in TUNERS[t]]:
        if key[3] in (args.tuners or key) and all(job[:4] != key for job in jobs):
            jobs.append(play(args.program, *key))
            with args.jobs.open("a") as file:
                print(json.dumps(jobs[-1]), file=file)
    for task, tuners in TUNERS.items():
        print("", task, *args.problems, "", sep=" | ")
        for tuner in tuners:
            cells = []
            for name in args.problems:
                others = [job for job in jobs if job.problem == name]
                own = [job for job in others if (job.task, job.tuner) == (task, tuner)]
                cells.append(cell(own, others) if own else "")
            print("", tuner, *cells, "", sep=" | ")


if __name__ == "__main__":
    main()
