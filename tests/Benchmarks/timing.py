"""What the scripts that time whole processes share."""
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
TINY = ("--sizes", 16, "--realizations", 4)


@dataclass
class Cost:
    wall: float
    cpu: float
    megabytes: float
    output: str

    @property
    def json(self):
        return json.loads(self.output)


def measure(*command, started=lambda pid: None):
    """The seconds and the peak memory of a whole process, which must succeed."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.monotonic()
        child = subprocess.Popen([str(word) for word in command], stdout=output, stderr=errors)
        started(child.pid)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - start
        output.seek(0)
        errors.seek(0)
        if status:
            sys.exit(f"Failed: {' '.join(child.args)}\n{errors.read()[-500:]}")
        megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        return Cost(wall, usage.ru_utime + usage.ru_stime, megabytes, output.read())


def published(folder):
    """The tool that PERCOLATE names, or else one published into the folder."""
    if "PERCOLATE" not in os.environ:
        measure("dotnet", "publish", ROOT / "src/Client", "--output", folder, "--disable-build-servers")
    return os.environ.get("PERCOLATE", f"{folder}/percolate")


def run(tool, *options, threads=1, **hooks):
    """An experiment in a new store."""
    with tempfile.TemporaryDirectory() as store:
        return measure(tool, "run", *options, "--threads", threads, "--store", store, "--json", **hooks)


def sites(model, size):
    return int(size) ** (3 if model == "tubes3d" or model.startswith("cubic") else 2)


def heading(*columns):
    print(f"\n| {' | '.join(columns)} |\n{'|---' * len(columns)}|")


def row(*cells):
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
