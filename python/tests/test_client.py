"""Needs the racetune program on PATH, or the wheel installed."""

import contextlib
import io
import json
import math
import multiprocessing
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from pathlib import Path

import racetune

P = {"p": {"type": "real", "range": [0, 1], "default": 0.9}}
NAMES = [f"i{n}" for n in range(30)]


def bowl(config, instance, seed):
    return 1 + (config["p"] - 0.3) ** 2 + 0.01 * random.Random(f"{config}{instance}{seed}").gauss(0, 1)


def hungry(config, instance, seed):
    return {"cost": 2 - config["p"], "memory": 1000 * config["p"] * random.Random(seed).uniform(0.9, 1.1)}


def dies(config, instance, seed):
    os._exit(1)


def tuning_runs(result):
    return [run for run in result.runs if run["phase"] == "tuning"]


class Client(unittest.TestCase):
    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.out = Path(stack.enter_context(tempfile.TemporaryDirectory()), "study")
        self.stderr = stack.enter_context(contextlib.redirect_stderr(io.StringIO()))

    def test_tunes_and_tests_a_function(self):
        result = racetune.tune(bowl, parameters=P, instances=NAMES, budget=100, seed=1)
        self.assertAlmostEqual(result.best["p"], 0.3, delta=0.08)
        self.assertEqual(result.verdict, "better")
        self.assertIn("held-out instances", str(result))
        self.assertEqual(len(tuning_runs(result)), 100)
        first = result.runs[0]
        self.assertEqual(first["value"], bowl({"p": first["config.p"]}, first["instance"], first["seed"]))
        self.assertEqual(self.stderr.getvalue(), "")

    def test_without_instances_it_is_tested_on_fresh_seeds(self):
        seen = set()
        result = racetune.tune(lambda c, i, s: seen.add(i) or -bowl(c, i, s), P, budget=60, maximise=True, progress=True)
        self.assertEqual((seen, result.verdict), ({None}, "better"))
        self.assertAlmostEqual(result.best["p"], 0.3, delta=0.1)
        self.assertIn("20 seeds", str(result))
        tested = {run["seed"] for run in result.runs if run["phase"] == "test"}
        self.assertEqual(len(tested - {run["seed"] for run in tuning_runs(result)}), 20)

    def test_the_function_gets_the_objects_that_were_given(self):
        choices, instances = [None, True, 1, "no", "é🙂 #", 1e-7, (1, 2), math.sin], [object() for _ in range(3)]
        parameters = {
            "choice": {"values": choices, "default": (1, 2)},
            "twins": [1, "1"],
            "x": {"type": "real", "range": (0, 2), "default": 1, "when": 'choice == "sin"'},
            "n": {"type": "integer", "range": [1, 9]},
            "flag": {"type": "boolean", "default": True},
            "fixed": 7,
        }

        def run(config, instance, seed):
            assert instance in instances and config["choice"] in choices and config["fixed"] == 7
            assert (type(config.get("x", 0.0)), type(config["n"]), type(config["flag"])) == (float, int, bool)
            assert ("x" in config) == (config["choice"] is math.sin)
            return 1 + (config["twins"] == 1)

        result = racetune.tune(run, parameters, instances, budget=120, start={"choice": None, "twins": 1, "n": 2})
        self.assertEqual({run["status"] for run in result.runs}, {"ok"})
        self.assertEqual(len({run["config.choice"] for run in result.runs}), len(choices))
        self.assertEqual((result.best["choice"], result.best["twins"]), (None, "1"))

    def test_an_exception_is_a_failed_run_with_its_traceback(self):
        def run(config, instance, seed):
            if config["p"] < 0.5:
                raise ValueError(f"p = {config['p']} is too low")
            return bowl(config, instance, seed)

        result = racetune.tune(run, P, NAMES, budget=80)
        self.assertGreaterEqual(result.best["p"], 0.5)
        note = next(run["note"] for run in result.runs if run["status"] == "crashed")
        self.assertRegex(note, r"(?s)^raised ValueError\nTraceback.*test_client.py.*is too low$")
        self.assertIn("Traceback", self.stderr.getvalue())

    def test_what_cannot_work_is_an_error(self):
        for function, parameters, options, cause in [
            (bowl, {"p": {"type": "reel", "range": [0, 1]}}, {}, '^unknown type "reel"'),
            (bowl, P, {"budgett": 3}, "budgett"),
            (bowl, P, {"instances": []}, "empty"),
            (lambda *_: None, P, {}, "returned neither a number"),
            (bowl, P, {"require": ["memory <= 1"]}, "no number for the measure memory"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(racetune.RacetuneError, cause):
                racetune.tune(function, parameters, budget=30, **options)

    def test_workers_run_at_once_and_change_nothing(self):
        running, most = set(), []

        def run(config, instance, seed):
            running.add(threading.get_ident())
            time.sleep(0.002)
            most.append(len(running))
            running.discard(threading.get_ident())
            return bowl(config, instance, seed)

        alone = racetune.tune(bowl, P, NAMES, budget=80).table["rows"]
        self.assertEqual(racetune.tune(run, P, NAMES, budget=80, workers=3).table["rows"], alone)
        self.assertIn(max(most), (2, 3))
        with ProcessPoolExecutor(2, multiprocessing.get_context("fork")) as pool:
            self.assertEqual(racetune.tune(bowl, P, NAMES, budget=80, workers=2, executor=pool).table["rows"], alone)
            with self.assertRaises(BrokenExecutor):
                racetune.tune(dies, P, NAMES, workers=2, executor=pool)

    def test_ask_and_tell_in_batches(self):
        with racetune.Study(P, NAMES, budget=40, workers=4, holdout=0) as study:
            while not study.done:
                for trial in reversed(list(iter(study.ask, None))):
                    study.tell(trial, bowl(trial.config, trial.instance, trial.seed))
                    self.assertRaises(ValueError, study.tell, trial, 0)
        self.assertEqual(study.result().best, racetune.tune(bowl, P, NAMES, budget=40, holdout=0).best)

    def test_ctrl_c_gives_the_best_so_far_and_the_job_goes_on_later(self):
        calls = []

        def run(config, instance, seed):
            calls.append(seed)
            if len(calls) == 60:
                os.kill(os.getpid(), signal.SIGINT)
            return bowl(config, instance, seed)

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        stopped = racetune.tune(run, P, NAMES, budget=100, out=self.out)
        self.assertEqual((stopped.interrupted, stopped.verdict), (True, "untested"))
        resumed, whole = racetune.tune(run, P, NAMES, budget=100, out=self.out), racetune.tune(bowl, P, NAMES, budget=100)
        self.assertEqual(resumed.table["rows"], whole.table["rows"])
        self.assertLess(len(calls), len(whole.runs) + 20)
        self.assertEqual(racetune.runs(self.out), resumed.runs)
        self.assertTrue((self.out / "report.html").exists())

    def test_a_study_does_not_take_one_function_for_another(self):
        racetune.tune(bowl, P, budget=40, out=self.out)
        self.assertGreater(racetune.tune(hungry, P, budget=40, out=self.out).best["p"], 0.85)

    def test_limits_and_fronts(self):
        result = racetune.tune(hungry, P, NAMES, budget=150, require=["memory <= 500"])
        self.assertTrue(result.meets_limits and 0.42 < result.best["p"] < 0.5, result)
        self.assertIn("measures.memory", result.runs[0])
        self.assertFalse(racetune.tune(hungry, P, NAMES, budget=40, require=["memory >= 2000"]).meets_limits)
        front = racetune.tune(hungry, P, NAMES, budget=150, trade_off="memory").front
        self.assertGreaterEqual(len(front), 5)
        for point in front:
            self.assertAlmostEqual(point.values["cost"], 2 - point.config["p"], places=4)

    def test_progress_is_shown_on_request(self):
        def slow(config, instance, seed):
            time.sleep(0.02)
            return bowl(config, instance, seed)

        racetune.tune(slow, P, budget=20, holdout=0, progress=True)
        self.assertRegex(self.stderr.getvalue(), r"\rtuning +\d+% \d+/20 runs")

    def test_the_documented_example_runs(self):
        page = (Path(__file__).parents[2] / "docs/python.md").read_text()
        blocks = [block.split("```")[0] for block in page.split("```python\n")[1:]]
        script = "".join(blocks) + "import json; print(json.dumps(study.result().best))"
        environment = {**os.environ, "PYTHONPATH": str(Path(racetune.__file__).parents[1])}
        printed = subprocess.check_output([sys.executable, "-c", script], cwd=self.out.parent, env=environment, text=True)
        self.assertAlmostEqual(json.loads(printed.splitlines()[-1])["p"], 0.3, delta=0.1)
