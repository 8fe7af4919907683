#!/usr/bin/env python3
"""How the tool scales, on Linux with two idle cores.

    tests/Benchmarks/scale.py [PART ...]

sizes     time and memory on one thread, beside what --dry-run foretold
start     --help, and a tiny run
threads   two threads, and two one-thread silos, against two separate processes; needs Node.js
grid      the tool against the engine called directly

Set PERCOLATE to a published tool to skip publishing one.
"""
import contextlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from timing import HERE, ROOT, TINY, heading, measure, published, row, run, sites

SIZES = [("tubes2d", 100, 100000), ("tubes2d", 1000, 1200), ("tubes2d", 3000, 130), ("tubes2d", 10000, 12), ("tubes2d", 50000, 1),
         ("tubes3d", 200, 200), ("tubes3d", 400, 24), ("square-bond", 4000, 100), ("towers", 2000, 20)]

# About twenty seconds on one thread.
MODEL, LOAD_SIZES, LOAD_COUNT = "tubes2d", "128,256,512", 8000


def load(share=1, seed=1):
    return MODEL, "--sizes", LOAD_SIZES, "--realizations", share * LOAD_COUNT, "--seed", seed


def together(*jobs):
    with ThreadPoolExecutor(len(jobs)) as pool:
        return [future.result() for future in [pool.submit(job) for job in jobs]]


def sizes(tool, _):
    idle = run(tool, MODEL, *TINY)
    heading("System", "Realizations", "ns a site", "Seconds", "Foretold", "Peak MB", "Foretold")
    for model, size, count in SIZES:
        options = (model, "--sizes", size, "--realizations", count)
        told, real = run(tool, *options, "--dry-run").json, run(tool, *options)
        row(f"{model} {size}", count, f"{(real.cpu - idle.cpu) / count / sites(model, size) * 1e9:.1f}", f"{real.wall:.1f}",
            f"{told['wallSeconds']:.1f}", f"{real.megabytes:.0f}", f"{told['memoryBytes'] / 1e6:.0f}")


def start(tool, _):
    heading("Command", "Seconds, the median of 9")
    row("--help", f"{statistics.median(measure(tool, '--help').wall for _ in range(9)):.2f}")
    row("A tiny run", f"{statistics.median(run(tool, MODEL, *TINY).wall for _ in range(9)):.2f}")


@contextlib.contextmanager
def cluster(tool, folder):
    """The connection string of two one-thread silos."""
    variables = os.environ | {"PERCOLATE": tool, "DATA": f"{folder}/cluster", "THREADS": "1", "PORT_SHIFT": "300"}
    with subprocess.Popen([ROOT / "deploy/local-cluster", "2"], env=variables, stdout=subprocess.PIPE, text=True) as script:
        try:
            yield next(found[1] for line in script.stdout if (found := re.search("PERCOLATE_CLUSTER='(.*)'", line)))
        finally:
            script.terminate()


def threads(tool, folder):
    """Each does the same work. The time of a tiny run made in the same way is taken off."""
    def processes(options):
        return max(cost.wall for cost in together(*[lambda: run(tool, *options)] * 2))

    def silos(connection, options):
        return measure(tool, "run", *options, "--cluster", connection).wall

    heading("Two processes, s", "Two threads, s", "Share", "Two silos, s", "Share")
    for seed in range(3):
        tiny = (MODEL, *TINY, "--seed", seed)
        apart = processes(load(1, seed)) - processes(tiny)
        one = run(tool, *load(2, seed), threads=2).wall - run(tool, *tiny, threads=2).wall
        with cluster(tool, folder) as connection:
            silos(connection, load(1, seed + 100))  # A silo lives for days, so its first seconds of compiling are left out.
            two = silos(connection, load(2, seed)) - silos(connection, tiny)
        row(f"{apart:.1f}", f"{one:.1f}", f"{apart / one:.0%}", f"{two:.1f}", f"{apart / two:.0%}")


def hop(first):
    """Moves a process between two cores each half second, starting at one of them, until it has ended."""
    cores = sorted(os.sched_getaffinity(0))

    def follow(pid):
        while os.path.exists(tasks := f"/proc/{pid}/task"):
            with contextlib.suppress(OSError):  # A thread, or the process, has just ended.
                for task in os.listdir(tasks):
                    os.sched_setaffinity(int(task), {cores[(first + int(2 * time.monotonic())) % 2]})
            time.sleep(0.5 - time.monotonic() % 0.5)

    return lambda pid: threading.Thread(target=follow, args=[pid], daemon=True).start()


def grid(tool, folder):
    """The two run at once and trade cores, which differ by more than the grid costs. A tiny run's time is taken off each."""
    measure("dotnet", "publish", HERE, "--output", f"{folder}/direct", "--disable-build-servers")

    def pair(sizes, count):
        return together(lambda: measure(f"{folder}/direct/Benchmarks", "direct", MODEL, sizes, count, started=hop(0)).cpu,
                        lambda: run(tool, MODEL, "--sizes", sizes, "--realizations", count, started=hop(1)).cpu)

    heading("Sizes", "Engine, CPU s", "Tool, CPU s", "More", "Tool, µs a realization")
    for sizes, count in ((LOAD_SIZES, 3 * LOAD_COUNT), ("12,16,24", 2_500_000)):
        engine, whole = (busy - idle for busy, idle in zip(pair(sizes, count), pair(sizes, 10)))
        row(sizes, f"{engine:.1f}", f"{whole:.1f}", f"{whole / engine - 1:.1%}", f"{whole / count / 3 * 1e6:.1f}")


def main():
    parts = {part.__name__: part for part in (sizes, start, threads, grid)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        tool = published(folder)
        for name in sys.argv[1:] or parts:
            parts[name](tool, folder)


if __name__ == "__main__":
    main()
