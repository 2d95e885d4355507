"""`isentrope calc` on registers of different pure-fluid cases, whole process included."""

import random
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.startup import run

KINDS = [
    {"fluid": "Methane", "T": 30},
    {"fluid": "Water", "x": 1},
    {"fluid": "Water", "T": 40},
    {"fluid": "Propane", "T": 15},
    {"fluid": "Ammonia", "x": 0.3},
]


def write(path, rows):
    from workbooks.build import lay_out
    from workbooks.register import add_register

    rng = random.Random(0)
    common = {"standard": "API 520", "over": 0.1, "p_back": 0}
    cases = [
        common
        | KINDS[i % 5]
        | {"tag": f"PSV-{i // 3}", "load": rng.uniform(1e3, 3e4), "p_set": rng.uniform(10, 30)}
        for i in range(rows)
    ]
    Path(path).write_bytes(lay_out("register", partial(add_register, cases=cases, rows=rows)))


if __name__ == "__main__":
    print("| Cases | Time, s | ms a case | Memory, MB | kB a case |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for rows in (1000, 3000, 10000):
            path = f"{folder}/{rows}.xlsx"
            # In a process of its own, since a child's peak memory starts from its parent's.
            code = f"from benchmarks.register import write; write({path!r}, {rows})"
            subprocess.run([sys.executable, "-c", code], check=True)
            time, memory = run("-m", "xlfuncs", "calc", path)
            print(
                f"| {rows} | {time:.1f} | {1e3 * time / rows:.1f} | {memory:.0f} | "
                f"{1e3 * memory / rows:.0f} |"
            )
