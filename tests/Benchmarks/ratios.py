#!/usr/bin/env python3
"""The tool's one-thread speed as a multiple of baseline.cpp's, and the peak memory of both.

    tests/Benchmarks/ratios.py [MODEL:SIZE[:curves] ...]

Needs g++. Set PERCOLATE to a published tool to skip publishing one.
"""
import sys
import tempfile

from timing import HERE, TINY, heading, measure, published, row, run, sites

CASES = ("tubes2d:32 tubes2d:1024 tubes2d:10000 tubes3d:32 tubes3d:100 tubes3d:400 tubes2d:1024:curves "
         "square-bond:1024 cubic-bond:100 towers:512").split()
POINTS = ",".join(str(round(0.5 + step / 50, 2)) for step in range(51))


def compare(case, tool, baseline):
    """The median of three pairs of runs, or one pair where the baseline takes long."""
    model, size, *curves = case.split(":")
    count = sites(model, size)
    # Some seconds of each, so that first touching its memory does not weigh on the baseline.
    few = max(1, (40_000_000 if model.endswith("-bond") else 10_000_000) // count)
    many = max(8, (60_000_000 if curves or model == "towers" else 500_000_000) // count)
    pairs = []
    for seed in range(1 if count > 10**7 else 3):
        plain = measure(baseline, model.removesuffix("-bond"), size, few, f"seed={seed}", *[f"at={POINTS}" for _ in curves])
        idle = run(tool, model, *TINY)
        busy = run(tool, model, "--sizes", size, "--realizations", many, "--seed", seed, *[f"--curves={POINTS}" for _ in curves])
        theirs, ours = plain.cpu / few / count * 1e9, (busy.cpu - idle.cpu) / many / count * 1e9
        pairs.append((theirs / ours, theirs, ours, plain.megabytes, busy.megabytes))
    ratio, theirs, ours, their_memory, our_memory = sorted(pairs)[len(pairs) // 2]
    row(case.replace(":", " "), f"{theirs:.0f}", f"{ours:.1f}", f"{ratio:.1f}", f"{their_memory:.0f}", f"{our_memory:.0f}")


def main():
    with tempfile.TemporaryDirectory() as folder:
        baseline, tool = f"{folder}/baseline", published(folder)
        measure("g++", "-O3", "-march=native", "-std=c++17", "-o", baseline, HERE / "baseline.cpp")
        heading("Case", "Baseline, ns a site", "Ours, ns a site", "Ratio", "Baseline, MB", "Ours, MB")
        for case in sys.argv[1:] or CASES:
            compare(case, tool, baseline)


if __name__ == "__main__":
    main()
