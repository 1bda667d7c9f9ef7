"""Checks the C that ceuc writes: no warning from gcc, clang or g++, and no report from ASan and UBSan.

It takes .ceu files, folders of them, and .jsonl files whose lines have an `id` and a `source`. Programs that ceuc
rejects are skipped, and so are those with native code of their own, unless --native is given.
"""

import argparse
import json
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WARNINGS = ["-Wall", "-Wextra", "-Werror"]
STRICT = {
    "gcc": ["gcc", "-std=c99", "-O2", *WARNINGS, "-c"],
    "clang": ["clang", "-std=c99", *WARNINGS, "-c"],
    "c++": ["g++", "-x", "c++", *WARNINGS, "-c"],
}
SANITIZED = ["gcc", "-w", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
REPORT = re.compile(r"Sanitizer|^\S+:\d+:\d+: runtime error", re.MULTILINE)
SECONDS = 20


@dataclass
class Case:
    name: str
    source: str


def cases_in(path: Path) -> Iterator[Case]:
    if path.is_dir():
        for file in sorted(path.rglob("*.ceu")):
            yield from cases_in(file)
    elif path.suffix == ".jsonl":
        for line in path.read_text().splitlines():
            case = json.loads(line)
            yield Case(f"{path.stem}/{case['id']}", case["source"])
    else:
        yield Case(str(path), path.read_text(errors="replace"))


def has_native_code(source: str) -> bool:
    code = re.sub(r"//.*|\"[^\"\n]*\"", "", source)
    return re.search(r"\{|\[=*\[|native/p(re|os)|\b_(?!printf\b)\w", code) is not None


def run(command: list[str], folder: str) -> tuple[int, str]:
    try:
        done = subprocess.run(
            command, cwd=folder, input="", capture_output=True, text=True, errors="replace", timeout=SECONDS
        )
    except subprocess.TimeoutExpired:
        return 124, f"{command[0]} took over {SECONDS} s\n"
    return done.returncode, done.stderr


def check(case: Case, compiler: list[str]) -> dict[str, str] | None:
    """What each failed check printed, or None for a program that ceuc rejects."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "case.ceu").write_text(case.source)
        if run([*compiler, "case.ceu", "--clock=manual", "-o", "case.c"], folder)[0] != 0:
            return None
        results = {name: run([*command, "case.c"], folder) for name, command in STRICT.items()}
        failures = {name: text for name, (status, text) in results.items() if status != 0}
        libraries = ["-lm", "-lpthread", *(["-llua5.3"] if "lua_" in Path(folder, "case.c").read_text() else [])]
        status, text = run([*SANITIZED, "case.c", "-o", "case", *libraries], folder)
        if status != 0 or REPORT.search(text := run(["./case"], folder)[1]):
            failures["sanitizers"] = text
        return failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT / "examples", ROOT / "bench/workloads"])
    parser.add_argument("--compiler", type=Path, default=ROOT / "build/bin/ceuc")
    parser.add_argument("--flag", action="append", default=[], help="an argument for ceuc, as in --flag=-O0")
    parser.add_argument("--native", action="store_true", help="take programs with native code too")
    parser.add_argument("--sample", type=int, help="take only this many programs")
    parser.add_argument("--seed", type=int, default=1, help="which sample")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    args = parser.parse_args()

    cases = [case for path in args.paths for case in cases_in(path) if args.native or not has_native_code(case.source)]
    if args.sample is not None:
        cases = random.Random(args.seed).sample(cases, min(args.sample, len(cases)))
    compiler = [str(args.compiler.resolve()), *args.flag]
    totals: Counter[str] = Counter()
    with ThreadPoolExecutor(args.jobs) as pool:
        for case, failures in zip(cases, pool.map(lambda each: check(each, compiler), cases)):
            totals["skipped" if failures is None else "failed" if failures else "clean"] += 1
            for name, text in (failures or {}).items():
                print(f"{case.name}: {name}", *text.splitlines()[:6], sep="\n    ", flush=True)
    print(f"{totals['clean']} clean, {totals['failed']} failed, {totals['skipped']} skipped")
    return 1 if totals["failed"] or not totals["clean"] else 0


if __name__ == "__main__":
    sys.exit(main())
