"""Prints the X distance of the CSS code on standard input, by the peer that is named, and the seconds taken."""

import importlib
import json
import os
import sys
import time
from typing import Any


def distance(peer: str, hx: Any, hz: Any) -> int:
    if peer == "qldpc":
        return int(importlib.import_module("qldpc").codes.CSSCode(hx, hz).get_distance_exact("X"))
    package = importlib.import_module("codedistance")
    return int(package.CSScodeDistance(hx, hz, method=peer, params={}, component="X")["d"])


def main() -> None:
    numpy = importlib.import_module("numpy")
    peer, (hx, hz) = sys.argv[1], map(numpy.array, json.load(sys.stdin))
    # codedistance hands its clauses to PySAT in this folder.
    os.makedirs("tmp", exist_ok=True)
    # The first call compiles the peer's kernels.
    steane = numpy.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])
    distance(peer, steane, steane)
    start = time.perf_counter()
    found = distance(peer, hx, hz)
    print(f"\n{found} {time.perf_counter() - start}")


if __name__ == "__main__":
    main()
