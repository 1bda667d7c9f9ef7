#!/usr/bin/env python3
"""Time parallel.ceu with and without its `parallel` mark, and run it under ThreadSanitizer."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BENCH = Path(__file__).resolve().parent
GOAL = 1.6


def build(compiler: str, text: str, program: Path, *flags: str) -> Path:
    source = program.with_suffix(".ceu")
    source.write_text(text)
    command = [compiler, str(source), "--ext=pascalscript-loops", "-Werror", "-o", str(program), *flags]
    subprocess.run(command, check=True)
    return program


def run(program: Path) -> tuple[float, str]:
    start = time.perf_counter()
    output = subprocess.run([program], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True, check=True).stdout
    return time.perf_counter() - start, output


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", default=str(BENCH.parent / "build/bin/ceuc"))
    parser.add_argument("--runs", type=int, default=5, help="of each program; the best counts")
    parser.add_argument("--tsan", action="store_true", help="look for data races, and time nothing")
    arguments = parser.parse_args()
    text = (BENCH / "parallel.ceu").read_text()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if arguments.tsan:
            run(build(arguments.compiler, text, folder / "checked", "--cflags=-g -fsanitize=thread"))
            print("ThreadSanitizer found no race")
            return 0
        programs = [
            build(arguments.compiler, text.replace("loop/parallel", "loop"), folder / "sequential"),
            build(arguments.compiler, text, folder / "parallel"),
        ]
        (slow, expected), (fast, got) = (min(run(each) for _ in range(max(arguments.runs, 1))) for each in programs)
    if got != expected:
        print(f"the parallel loop printed {got!r}, and the sequential one {expected!r}", file=sys.stderr)
        return 1
    print(f"sequential {slow:.3f} s, parallel {fast:.3f} s on {os.cpu_count()} cores: {slow / fast:.2f} times as fast")
    return 0 if slow / fast >= GOAL else 1


if __name__ == "__main__":
    sys.exit(main())
