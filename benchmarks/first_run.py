"""Searches with an empty cache of compiled code, as after installing. For an idle Linux.

    python benchmarks/first_run.py DATA/block/SC30.flp.json --best 3277.16
    python benchmarks/first_run.py --time 1 --seeds 1      (every example)

The user's own cache is left alone.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import threading
import time

import flpdesigner
from flpdesigner.io.bundled import examples
from flpdesigner.solvers.kernel_groups import groups_for, loader_of


def measure(file: str, seed: int, options: argparse.Namespace) -> None:
    project, began, ready = flpdesigner.load(file), time.perf_counter(), []

    def watch(group: str) -> None:
        loaders[group].loaded.wait()
        ready.append(f"{group} {time.perf_counter() - began:.0f} s")

    loaders = {group: loader_of(group) for group in groups_for(project)}
    for group in loaders:
        threading.Thread(target=watch, args=(group,), daemon=True).start()
    result = flpdesigner.solve(project, time_limit=options.time, seed=seed)
    found = "no layout" if result.cost is None else f"cost {result.cost:.6g}"
    if result.cost and options.best:
        found += f" ({result.cost / options.best - 1:+.2%})"
    print(
        f"{file}, seed {seed}: {found}{', by the stand-in' * result.stand_in}, "
        f"after {time.perf_counter() - began:.1f} s; ready: {', '.join(ready) or 'nothing'}",
        flush=True,
    )
    os._exit(0)  # So that no compiling goes on into the next measurement.


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("files", nargs="*", default=list(examples()))
    parser.add_argument("--time", type=float, default=30)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--best", type=float, help="the best known cost")
    parser.add_argument("--one", nargs=2, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.one:
        measure(options.one[0], int(options.one[1]), options)
    for file in options.files:
        for seed in range(options.seeds):
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as empty:
                command = [sys.executable, *sys.argv, "--one", file, str(seed)]
                cold = os.environ | {"FLPDESIGNER_CACHE_HOME": empty}
                subprocess.run(command, env=cold, check=True)


if __name__ == "__main__":
    main()
