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
SIZES = (100, 1_000, 10_000, 100_000)
TOO_LARGE_FOR_AVR = {"watchdogs"}


@dataclass
class Cost:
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


def translate(ceuc: str, workload: Path, work: Path, size: int = 0) -> Path:
    compiled = work / "compiled.c"
    output_of(ceuc, "--pre", f"--pre-input={workload}", f"--pre-args=-DSIZE={size}",
              "--ceu", "--ceu-features-pool=true", "--ceu-features-dynamic=true", "--ceu-err-unused=pass",
              "--env", f"--env-types={BENCH / 'types.h'}", f"--env-main={BENCH / 'host.h'}",
              f"--env-output={compiled}")
    return compiled


def build(source: Path, work: Path) -> Path:
    output_of("gcc", "-O2", source, "-o", work / "program")
    return work / "program"


def instructions_of(source: Path, work: Path) -> float:
    """For one input: the difference between two lengths of run, which leaves out the start."""
    program, profile = build(source, work), work / "profile"
    totals = []
    for inputs in (INPUTS, 2 * INPUTS):
        output_of("valgrind", "--tool=callgrind", "--toggle-collect=deliver",
                  f"--callgrind-out-file={profile}", program, str(inputs))
        totals.append(int(re.findall(r"^totals: (\d+)", profile.read_text(), re.MULTILINE)[0]))
    return (totals[1] - totals[0]) / INPUTS


def cost_of(source: Path, work: Path, on_avr: bool) -> Cost:
    instructions = instructions_of(source, work)
    if not on_avr:
        return Cost(instructions, None, None)
    image = work / "image"
    output_of("avr-gcc", "-mmcu=atmega328p", "-Os", "-ffunction-sections", "-fdata-sections",
              "-Wl,--gc-sections", source, "-o", image)
    text, data, bss = (int(size) for size in output_of("avr-size", image).splitlines()[1].split()[:3])
    return Cost(instructions, text + data, data + bss)


def checked(ceuc: str, workload: Path, work: Path) -> Path:
    """The workload's C, once it has given the same outputs as its floor."""
    compiled = translate(ceuc, workload, work)
    ours, floor = (output_of(build(source, work), str(INPUTS)) for source in (compiled, workload.with_suffix(".c")))
    if ours != floor:
        sys.exit(f"bench: {workload.stem} and its floor give different outputs")
    return compiled


def measure(ceuc: str, workload: Path, work: Path) -> Row:
    on_avr = shutil.which("avr-gcc") is not None and workload.stem not in TOO_LARGE_FOR_AVR
    ours = cost_of(checked(ceuc, workload, work), work, on_avr)
    return Row(workload.stem, ours, cost_of(workload.with_suffix(".c"), work, on_avr))


def growth_table(ceuc: str, work: Path) -> str:
    lines = ["| Live instances | " + " | ".join(f"{size:,}" for size in SIZES) + " |", "|---" * (len(SIZES) + 1) + "|"]
    for workload in sorted((BENCH / "growth").glob("*.ceu")):
        costs = (instructions_of(translate(ceuc, workload, work, size), work) for size in SIZES)
        lines.append(f"| `{workload.stem}` | " + " | ".join(f"{cost:.1f}" for cost in costs) + " |")
    return "\n".join(lines)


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
    """An SVG with a bar for each workload, and a line at the floor."""
    scale = 440 / max(1, *(row.slowdown for row in rows))
    height = 64 + 26 * len(rows)
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="600" height="{height}" '
             'font-family="sans-serif" font-size="13">',
             f'<rect width="600" height="{height}" fill="white"/>',
             '<text x="10" y="20" font-weight="bold">Instructions for an input, over those of hand-written C</text>']
    for index, row in enumerate(rows):
        top, width = 36 + 26 * index, row.slowdown * scale
        parts.append(f'<text x="10" y="{top + 13}">{row.name}</text>')
        parts.append(f'<rect x="90" y="{top}" width="{width:.0f}" height="18" fill="#2166ac"/>')
        parts.append(f'<text x="{98 + width:.0f}" y="{top + 13}">{row.slowdown:.2f}</text>')
    parts.append(f'<path d="M{90 + scale:.0f} 30V{height - 26}" stroke="#d6604d" stroke-width="2"/>')
    parts.append(f'<text x="{90 + scale:.0f}" y="{height - 10}" text-anchor="middle">by hand</text>')
    return "\n".join([*parts, "</svg>\n"])


def main() -> None:
    workloads = {path.stem: path for path in sorted((BENCH / "workloads").glob("*.ceu"))}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compiler", default=str(BENCH.parent / "build/bin/ceuc"))
    parser.add_argument("--only", choices=workloads, action="append", help="measure just this workload")
    parser.add_argument("--chart", type=Path, metavar="OUT.svg", help="also draw the instruction counts")
    parser.add_argument("--growth", action="store_true", help="measure how costs grow with the live instances")
    parser.add_argument("--check", action="store_true", help="only compare the outputs with those of the floors")
    arguments = parser.parse_args()
    if not arguments.check and not shutil.which("valgrind"):
        sys.exit("bench: valgrind is needed to count instructions")
    chosen = [workloads[name] for name in arguments.only or workloads]
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        if arguments.check:
            for workload in chosen:
                checked(arguments.compiler, workload, work)
                print(f"{workload.stem} agrees with its floor")
        elif arguments.growth:
            print("Each cell is the instructions for an input.\n\n" + growth_table(arguments.compiler, work))
        else:
            rows = [measure(arguments.compiler, workload, work) for workload in chosen]
            print("Each cell is ceuc / floor. Sizes are in bytes.\n\n" + table(rows))
            if arguments.chart:
                arguments.chart.write_text(chart(rows))


if __name__ == "__main__":
    main()
