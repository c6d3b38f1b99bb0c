"""Prints the time that the Python client and the program each add to a run of a function that takes none."""

import os
import time

import racetune

parameters = {name: {"type": "real", "range": [0, 1], "default": 0.5} for name in "abcdefgh"}
for workers in (1, 4):
    before, began = os.times(), time.perf_counter()
    result = racetune.tune(lambda config, *_: config["a"], parameters, range(100), budget=2000, seed=1, workers=workers)
    wall = time.perf_counter() - began
    user, system, program_user, program_system, _ = (now - then for now, then in zip(os.times(), before, strict=True))
    client, program, wall = (1000 * x / len(result.runs) for x in (user + system, program_user + program_system, wall))
    print(f"{workers} workers, ms a run: client's CPU {client:.2f}, program's CPU {program:.2f}, wall {wall:.2f}")
