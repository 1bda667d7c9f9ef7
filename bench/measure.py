#!/usr/bin/env python3
"""Compare each workload, compiled by ceuc, with its floor: the same behaviour written by hand in C."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

BENCH = Path(__file__).resolve().parent
INPUTS = 5000


@dataclass
class Cost:
    outputs: str
    instructions: float
    flash: int | None
    ram: int | None


@dataclass
class Row:
    name: str
    ours: Cost
    floor: Cost

    @property
    def slowdown(self) -> float:
        return self.ours.instructions / self.floor.instructions


def output_of(*command: str | Path) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"bench: {command[0]} failed:\n{done.stderr}")
    return done.stdout


def cost_of(source: Path, work: Path) -> Cost:
    program, profile = work / "program", work / "profile"
    output_of("gcc", "-O2", source, "-o", program)
    outputs = output_of("valgrind", "--tool=callgrind", "--toggle-collect=deliver",
                        f"--callgrind-out-file={profile}", program, str(INPUTS))
    total = int(re.findall(r"^totals: (\d+)", profile.read_text(), re.MULTILINE)[0])
    if not shutil.which("avr-gcc"):
        return Cost(outputs, total / INPUTS, None, None)
    output_of("avr-gcc", "-mmcu=atmega328p", "-Os", "-ffunction-sections", "-fdata-sections",
              "-Wl,--gc-sections", source, "-o", program)
    text, data, bss = (int(size) for size in output_of("avr-size", program).splitlines()[1].split()[:3])
    return Cost(outputs, total / INPUTS, text + data, data + bss)


def measure(ceuc: str, workload: Path, work: Path) -> Row:
    compiled = work / "compiled.c"
    output_of(ceuc, "--ceu", f"--ceu-input={workload}", "--ceu-features-pool=true", "--ceu-err-unused=pass",
              "--env", f"--env-types={BENCH / 'types.h'}", f"--env-main={BENCH / 'host.h'}",
              f"--env-output={compiled}")
    row = Row(workload.stem, cost_of(compiled, work), cost_of(workload.with_suffix(".c"), work))
    if row.ours.outputs != row.floor.outputs:
        sys.exit(f"bench: {row.name} and its floor give different outputs")
    return row


def table(rows: list[Row]) -> str:
    lines = ["| Workload | Instructions for an input | Ratio | AVR flash | AVR RAM |", "|---|---|---|---|---|"]
    for row in rows:
        ours, floor = row.ours, row.floor
        sizes = "- | -" if ours.flash is None else f"{ours.flash} / {floor.flash} | {ours.ram} / {floor.ram}"
        lines.append(f"| `{row.name}` | {ours.instructions:.1f} / {floor.instructions:.1f} "
                     f"| {row.slowdown:.2f} | {sizes} |")
    lines.append(f"| Geometric mean | | {geometric_mean(row.slowdown for row in rows):.2f} | | |")
    return "\n".join(lines)


def chart(rows: list[Row]) -> str:
    """An SVG with a pair of bars for each workload."""
    scale = 380 / max(max(row.ours.instructions, row.floor.instructions) for row in rows)
    height = 40 + 48 * len(rows)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="600" height="{height}" '
             'font-family="sans-serif" font-size="13">',
             f'<rect width="600" height="{height}" fill="white"/>',
             '<text x="10" y="20" font-weight="bold">Instructions for an input (fewer is better)</text>']
    for index, row in enumerate(rows):
        top = 36 + 48 * index
        parts.append(f'<text x="10" y="{top + 22}">{row.name}</text>')
        for y, cost, colour, label in ((top, row.ours, "#2166ac", "ceuc"), (top + 18, row.floor, "#999", "by hand")):
            width = cost.instructions * scale
            parts.append(f'<rect x="90" y="{y}" width="{width:.0f}" height="16" fill="{colour}"/>')
            parts.append(f'<text x="{96 + width:.0f}" y="{y + 13}">{cost.instructions:.1f} {label}</text>')
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    workloads = {path.stem: path for path in sorted((BENCH / "workloads").glob("*.ceu"))}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", default=str(BENCH.parent / "build/bin/ceuc"))
    parser.add_argument("--only", choices=workloads, action="append", help="measure just this workload")
    parser.add_argument("--chart", type=Path, metavar="OUT.svg", help="also draw the instruction counts")
    arguments = parser.parse_args()
    if not shutil.which("valgrind"):
        sys.exit("bench: valgrind is needed to count instructions")
    with tempfile.TemporaryDirectory() as work:
        rows = [measure(arguments.compiler, workloads[name], Path(work)) for name in arguments.only or workloads]
    print("Each cell is ceuc / floor. Sizes are in bytes.\n")
    print(table(rows))
    if arguments.chart:
        arguments.chart.write_text(chart(rows))


if __name__ == "__main__":
    main()
