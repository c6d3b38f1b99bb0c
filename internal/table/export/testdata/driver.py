"""Looks up formulas from standard input in exported tables. See source_test.go."""

import importlib
import math
import sys
from typing import Iterator, List, Optional, Tuple


def show(name: str, family: str, args: List[str]) -> None:
    print("".join(word + "\n" for word in [name, family, *args]).encode().hex())


def read_clause(numbers: Iterator[int]) -> Tuple[Optional[int], List[int]]:
    hard, weight, length = next(numbers), next(numbers), next(numbers)
    return None if hard else weight, [next(numbers) for _ in range(length)]


def main() -> None:
    tables = [importlib.import_module(f"t{i}") for i in range(int(sys.argv[1]))]
    numbers = map(int, sys.stdin.read().split())
    for _ in range(next(numbers)):
        variables = next(numbers)
        clauses = [read_clause(numbers) for _ in range(next(numbers))]
        for table in tables:
            row = table.lookup(table.measure(variables, iter(clauses)))
            show(row.name, row.family, row.args)
    for cities in math.nan, 5, 6:
        for layout in "", "road", "grid":
            row = tables[0].lookup(tables[0].Features(cities=cities, layout=layout))
            show(row.name, row.family, ["--p", str(row.config["p"])])


main()
