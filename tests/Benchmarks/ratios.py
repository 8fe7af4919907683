#!/usr/bin/env python3
"""The tool's one-thread speed as a multiple of baseline.cpp's, and its peak memory.

    python3 tests/Benchmarks/ratios.py [MODEL:SIZE[:curves] ...]

Needs g++. Set PERCOLATE to a published tool to skip publishing one.
"""
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
CASES = ("tubes2d:32 tubes2d:1024 tubes2d:10000 tubes3d:32 tubes3d:100 tubes3d:400 tubes2d:1024:curves "
         "square-bond:1024 cubic-bond:100 towers:512").split()
POINTS = ",".join(str(round(0.5 + step / 50, 2)) for step in range(51))


def measure(*command):
    """CPU seconds and peak megabytes of a whole process."""
    child = subprocess.Popen([str(word) for word in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"Failed: {' '.join(child.args)}")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def compare(case, tool, baseline, folder):
    model, size, *curves = case.split(":")
    sites = int(size) ** (3 if model in ("tubes3d", "cubic-bond") else 2)
    slow = curves or model == "towers"
    few, many = max(1, 5_000_000 // sites), max(8, (80_000_000 if slow else 600_000_000) // sites)

    def run(*options):
        return measure(tool, "run", model, "--threads", 1, "--store", tempfile.mkdtemp(dir=folder), *options)

    pairs = []
    for seed in range(1 if sites > 10**7 else 3):
        plain, _ = measure(baseline, model.removesuffix("-bond"), size, few, f"seed={seed}", *[f"at={POINTS}" for _ in curves])
        idle, _ = run("--sizes", 16, "--realizations", 4)
        busy, memory = run("--sizes", size, "--realizations", many, "--seed", seed, *(["--curves", POINTS] if curves else []))
        pairs.append((plain / few / sites * 1e9, (busy - idle) / many / sites * 1e9, memory))
    plain, fast, memory = statistics.median_low((pair[0] / pair[1], pair) for pair in pairs)[1]
    print(f"| {case.replace(':', ' ')} | {plain:.0f} | {fast:.1f} | {plain / fast:.1f} | {memory:.0f} |", flush=True)


def main():
    with tempfile.TemporaryDirectory() as folder:
        baseline, tool = f"{folder}/baseline", os.environ.get("PERCOLATE", f"{folder}/percolate")
        subprocess.run(["g++", "-O3", "-march=native", "-std=c++17", "-o", baseline, HERE / "baseline.cpp"], check=True)
        if "PERCOLATE" not in os.environ:
            subprocess.run(["dotnet", "publish", HERE.parents[1] / "src/Client", "-o", folder, "-v", "q"], check=True)
        print("| Case | Baseline, ns a site | Percolation, ns a site | Ratio | Peak MB |\n|---|---|---|---|---|")
        for case in sys.argv[1:] or CASES:
            compare(case, tool, baseline, folder)


if __name__ == "__main__":
    main()
