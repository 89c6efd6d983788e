"""Times the import of buildings, from the start of the command to the written project.

python benchmarks/building_import.py FILE... [-- FLAGS]
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from flpdesigner import load


def main(arguments: list[str]) -> None:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "building.flp.json"
        for file in map(Path, arguments[:split]):
            command = ["import", "--building", file, *arguments[split + 1 :], "-o", out]
            start = time.perf_counter()
            done = subprocess.run(
                [sys.executable, "-m", "flpdesigner", *map(str, command)], capture_output=True
            )
            seconds = time.perf_counter() - start
            result = f"exit status {done.returncode}"
            if done.returncode == 0:
                project = load(out)
                result = f"{len(project.occupied)} regions, {len(project.doorways)} doorways"
            print(f"{file.name}: {file.stat().st_size / 1e6:.1f} MB, {seconds:.1f} s, {result}")


if __name__ == "__main__":
    main(sys.argv[1:])
