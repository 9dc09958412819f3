"""Counts the models of the clauses on standard input, and prints the count and the seconds taken."""

import importlib
import json
import sys
import time


def main() -> None:
    clauses: list[list[int]] = json.load(sys.stdin)
    counter = importlib.import_module("pyganak").Counter()
    start = time.perf_counter()
    counter.add_clauses(clauses)
    count: int = counter.count()
    print(count, time.perf_counter() - start)


if __name__ == "__main__":
    main()
