"""Set a run of benchmark.py beside a competition's own times. Prints a table, and draws the curves.

    python tools/benchmarks/competition.py RESULTS.tsv COMPETITORS.tsv PLOT.svg

COMPETITORS has a row for each problem, with its name and then each prover's seconds, or `-`.
"""

from __future__ import annotations

import argparse
import csv
from pathlib import Path

from uprover.batch.plots import solved_against_time

_SECONDS = 1, 10, 60, 180


def rows(file: Path) -> list[dict[str, str]]:
    with file.open(encoding="utf-8") as lines:
        return list(csv.DictReader(lines, delimiter="\t"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    for name in "results", "competitors", "plot":
        parser.add_argument(name, type=Path)
    options = parser.parse_args()
    times: dict[str, list[float]] = {}
    for row in rows(options.results):
        if row["verdict"] == "solved":
            times.setdefault(row["prover"], []).append(float(row["wall"]))
    for row in rows(options.competitors):
        for prover, seconds in list(row.items())[1:]:
            times.setdefault(prover, []).extend([] if seconds == "-" else [float(seconds)])
    print("| prover |", *(f"{limit} s |" for limit in _SECONDS))
    print("| --- " * (1 + len(_SECONDS)) + "|")
    for prover, own in times.items():
        print(f"| {prover} |", *(f"{sum(t <= limit for t in own)} |" for limit in _SECONDS))
    options.plot.write_text(solved_against_time(times, _SECONDS[-1]), encoding="utf-8")


if __name__ == "__main__":
    main()
