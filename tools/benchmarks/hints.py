"""How much sooner a hard problem is proved with its own proof as hints. Prints a table.

    python tools/benchmarks/hints.py FILE... [--least 5] [-t 60]

Both runs are of the command line on one core, with the checking and printing of the proof.
"""

from __future__ import annotations

import argparse
import math
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median


def prove(file: Path, limit: float, *options: str) -> tuple[float, bytes]:
    """The seconds, which are infinite without a proof, and the output."""
    command = [sys.executable, "-m", "uprover", "--cores", "1", "-t", str(limit), *options]
    start = time.perf_counter()
    output = subprocess.run([*command, str(file.resolve())], capture_output=True).stdout
    seconds = time.perf_counter() - start
    return seconds if b"SZS output end CNFRefutation" in output else math.inf, output


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    parser.add_argument(
        "--least", type=float, default=5, help="a hard problem takes so many seconds"
    )
    parser.add_argument("-t", dest="limit", type=float, default=60, metavar="SECONDS")
    options = parser.parse_args()
    print("| problem | seconds | with hints | times sooner |", "| --- " * 4 + "|", sep="\n")
    gains = []
    for file in options.files:
        alone, proof = prove(file, options.limit)
        if options.least <= alone < math.inf:
            with tempfile.NamedTemporaryFile() as hints:
                hints.write(proof)
                hints.flush()
                helped, _ = prove(file, options.limit, "--hints", hints.name)
            gains.append(alone / helped)
            print(f"| {file.stem} | {alone:.2f} | {helped:.2f} | {gains[-1]:.1f} |", flush=True)
    if gains:
        print(f"| median | | | {median(gains):.1f} |")


if __name__ == "__main__":
    main()
