"""Runs clang-tidy on C++ files, several to a translation unit: tidy.py SCRATCH FILE... -- FLAG...

clang-tidy spends most of its time in the headers that all files share, so a batch costs little more than one file.
Files of one folder go together unless they declare the same local name. A batch that does not compile is halved.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

LARGEST_BATCH = 24
# clang-format leaves the declarations of a namespace at the start of their lines.
DECLARED = re.compile(
    r"^(?:(?:struct|class|enum class|enum|using|concept) (?!namespace)(\w+)"
    r"|CEU_\w+\((\w+)"
    r"|\w[^(=\n]*?[ *&](\w+)(?:\(| =|\[|\{))",
    re.MULTILINE,
)


@dataclass
class Batch:
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)

    def takes(self, file: Path, names: set[str]) -> bool:
        return len(self.files) < LARGEST_BATCH and file.parent == self.files[0].parent and not names & self.names


def batches_of(files: list[Path]) -> list[list[Path]]:
    batches: list[Batch] = []
    for file in files:
        names = {"".join(groups) for groups in DECLARED.findall(file.read_text())} - {"typeOf", "print"}
        batch = next((each for each in batches if each.takes(file, names)), None)
        if batch is None:
            batch = Batch()
            batches.append(batch)
        batch.files.append(file)
        batch.names |= names
    return sorted((batch.files for batch in batches), key=len, reverse=True)


def check(files: list[Path], scratch: Path, flags: list[str]) -> bool:
    unit = scratch / str(files[0]).replace("/", "_")
    unit.write_text("".join(f'#include "{file}" // NOLINT(bugprone-suspicious-include)\n' for file in files))
    command = ["clang-tidy-14", "--quiet", "--config-file=.clang-tidy", str(unit), "--", *flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if len(files) > 1 and "[clang-diagnostic-error]" in done.stdout:
        halves = [files[: len(files) // 2], files[len(files) // 2 :]]
        print(f"tidy: halving the batch of {files[0]}", file=sys.stderr)
        return all([check(half, scratch, flags) for half in halves])
    if done.returncode != 0:
        print(done.stdout or done.stderr, end="", flush=True)
    return done.returncode == 0


def main() -> int:
    scratch = Path(sys.argv[1])
    divider = sys.argv.index("--")
    batches = batches_of([Path(name) for name in sys.argv[2:divider]])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        passed = list(pool.map(lambda batch: check(batch, scratch, sys.argv[divider + 1 :]), batches))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
