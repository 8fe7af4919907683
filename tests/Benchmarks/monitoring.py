#!/usr/bin/env python3
"""What telemetry and an open dashboard cost, and how fast pages answer. Linux only.

    tests/Benchmarks/monitoring.py PERCOLATE [--pairs 3] [--seconds 60] [-- EXPERIMENT OPTIONS]

The two runs of a pair go side by side on one thread each, so that they meet the same load. One is plain. The other exports
OTLP, is scraped every 15 s, and has its page fetched as a browser would. CPU time is taken after a warm-up.
"""
import argparse
import glob
import http.server
import os
import re
import statistics
import subprocess
import tempfile
import threading
import time
import urllib.request

SWEEP_THREAD = "sweep"
OPTIONAL = re.compile(r"/((?:OpenTelemetry|Microsoft\.AspNetCore\.(?:Server|Components|Routing)|OxyPlot)[\w.]*)\.dll")
web = urllib.request.build_opener(urllib.request.ProxyHandler({}))


class Collector(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.paths.add(self.path)
        self.send_response(200)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


class Run:
    def __init__(self, tool, store, options, variables):
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("OTEL_", "PERCOLATE_"))}
        self.process = subprocess.Popen(
            [tool, "run", *options, "--realizations", "1000000000", "--name", "pair", "--threads", "1", "--store", store],
            env=inherited | variables, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)

    def line_with(self, pattern):
        for line in self.process.stderr:
            if found := re.search(pattern, line):
                threading.Thread(target=self.process.stderr.read, daemon=True).start()
                return found[0]
        raise SystemExit("The run ended as it started.")

    def cpu(self):
        """Seconds in the sweeps, and in all the rest."""
        def read(path):
            with open(path) as file:
                name, fields = file.read().split("(", 1)[1].rsplit(")", 1)
            return name.lower(), sum(map(int, fields.split()[11:13])) / os.sysconf("SC_CLK_TCK")

        sweeps = 0
        for path in glob.glob(f"/proc/{self.process.pid}/task/*/stat"):
            try:
                name, seconds = read(path)
            except OSError:  # An idle pool thread has ended.
                continue
            sweeps += seconds if SWEEP_THREAD in name else 0
        return sweeps, read(f"/proc/{self.process.pid}/stat")[1] - sweeps

    def optional_assemblies(self):
        with open(f"/proc/{self.process.pid}/maps") as maps:
            return sorted(set(OPTIONAL.findall(maps.read())))

    def stop(self):
        self.process.terminate()
        self.process.wait()


def browse(url, seconds):
    """The time of each page, in ms."""
    times, scraped, end = [], 0, time.monotonic() + seconds
    while (start := time.monotonic()) < end:
        page = web.open(url + "experiments/pair").read().decode()
        times.append(1000 * (time.monotonic() - start))
        if start - scraped >= 15:
            scraped = start
            web.open(url + "metrics").read()
        time.sleep(int(re.search(r'data-refresh="(\d+)"', page)[1]) / 1000)
    return times


def pair(arguments, collector):
    otlp = {"OTEL_EXPORTER_OTLP_ENDPOINT": f"http://127.0.0.1:{collector.server_port}",
            "OTEL_EXPORTER_OTLP_PROTOCOL": "http/protobuf"}
    with tempfile.TemporaryDirectory() as folder:
        plain = Run(arguments.tool, folder + "/plain", arguments.options, {})
        watched = Run(arguments.tool, folder + "/watched", [*arguments.options, "--http-port", "0"], otlp)
        try:
            plain.line_with("pair")
            url = watched.line_with(r"http://\S+/")
            first = browse(url, arguments.warm_up)
            start, before = time.monotonic(), (plain.cpu(), watched.cpu())
            times = browse(url, arguments.seconds)
            wall, after = time.monotonic() - start, (plain.cpu(), watched.cpu())
            assert not plain.optional_assemblies(), f"A plain run loaded {plain.optional_assemblies()}."
            assert watched.optional_assemblies() and after[0][0] > 0
        finally:
            plain.stop()
            watched.stop()
    (plain_sweeps, plain_rest), (sweeps, rest) = ([b - a for a, b in zip(*run)] for run in zip(before, after))
    print(f"load {os.getloadavg()[0]:.1f}; in {wall:.0f} s, CPU s in sweeps + the rest: plain {plain_sweeps:.1f} + "
          f"{plain_rest:.2f}, watched {sweeps:.1f} + {rest:.2f}; start-up {before[1][1] - before[0][1]:.1f} CPU s more; "
          f"pages {statistics.median(times):.0f} ms, at most {max(times):.0f}, in the warm-up {max(first):.0f}", flush=True)
    return (rest - plain_rest) / wall


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("tool")
    parser.add_argument("--pairs", type=int, default=3)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--warm-up", type=float, default=60)
    parser.add_argument("options", nargs="*", default=["tubes2d", "--sizes", "64,128,256,512"])
    arguments = parser.parse_intermixed_args()
    collector = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Collector)
    collector.paths = set()
    threading.Thread(target=collector.serve_forever, daemon=True).start()
    share = statistics.mean(pair(arguments, collector) for _ in range(arguments.pairs))
    print(f"Exported: {', '.join(sorted(collector.paths))}")
    print(f"Monitoring takes {share:.2%} of one core, or {share / os.cpu_count():.2%} of this machine's {os.cpu_count()}.")


main()
