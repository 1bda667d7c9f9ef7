"""Checks that what the docs show is what the commands print, or with --update, makes it so.

Each page runs in a new folder that has the checkout's folders, with its blocks in order:

    ```console                  each `$ ` line is run, and the lines after it are its output; `...` stands for any lines
    ```cpp to="PATH"            the block is saved there, as a reader who follows the page would
    ```ceu from="PATH"          the block is that file
    <!-- output of: COMMAND -->  up to `<!-- end -->` stands what the command prints
"""

import argparse
import difflib
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BLOCK = re.compile(
    r"^(?P<open>```(?P<info>[^\n]*)\n|<!-- output of: (?P<command>[^\n]*) -->\n)"
    r"(?P<body>.*?)^(?P<close>(?(command)<!-- end -->|```))$",
    re.MULTILINE | re.DOTALL,
)
COMMAND = re.compile(r"^\$ (?P<command>(?:[^\n]*\\\n)*[^\n]*)\n(?P<output>(?:(?!\$ )[^\n]*\n)*)", re.MULTILINE)


def matches(shown: str, printed: str) -> bool:
    pattern = "".join("(?:.*\n)*" if line == "...\n" else re.escape(line) for line in shown.splitlines(keepends=True))
    return re.fullmatch(pattern, printed) is not None


class Reader:
    """Follows one page. A `cd` lasts from one command to the next."""

    def __init__(self, folder: Path, prefix: Path) -> None:
        self.top = folder
        self.folder = folder
        self.environment = {**os.environ, "PATH": f"{prefix}/bin{os.pathsep}{os.environ['PATH']}", "LC_ALL": "C.UTF-8"}
        self.problems: list[str] = []

    def run(self, command: str) -> tuple[str, int]:
        script = f'{command}\nstatus=$?\npwd >"$0"\nexit $status'
        place = self.top / ".folder"
        done = subprocess.run(
            ["bash", "-c", script, str(place)], cwd=self.folder, env=self.environment, input=b"",
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600, check=False,
        )
        self.folder = Path(place.read_text().rstrip("\n")) if place.exists() else self.folder
        return "".join(line.rstrip() + "\n" for line in done.stdout.decode().splitlines()), done.returncode

    def step(self, step: re.Match[str]) -> str:
        printed, status = self.run(step["command"])
        if step["output"].endswith("...\n") and status != 0:
            self.problems.append(f"`{step['command']}` failed:\n{printed}")
        return step[0] if matches(step["output"], printed) else f"$ {step['command']}\n{printed}"

    def block(self, block: re.Match[str]) -> str:
        body = block["body"]
        file = re.search(r'\b(to|from)="([^"]+)"', block["info"] or "")
        if block["command"]:
            body, status = self.run(block["command"])
            if status != 0:
                self.problems.append(f"`{block['command']}` failed:\n{body}")
        elif block["info"] == "console":
            body = COMMAND.sub(self.step, body)
        elif file and file[1] == "from":
            body = (self.folder / file[2]).read_text()
        elif file:
            (self.folder / file[2]).parent.mkdir(parents=True, exist_ok=True)
            (self.folder / file[2]).write_text(body)
        return block["open"] + body + block["close"]


def follow(page: Path, options: argparse.Namespace) -> list[str]:
    """Gives the page's problems."""
    old = page.read_text()
    with tempfile.TemporaryDirectory(prefix="ceuc-docs-") as scratch:
        for entry in options.root.iterdir():
            if entry.is_dir() and not entry.name.startswith(".") and page.parent.name != "tutorial":
                (Path(scratch) / entry.name).symlink_to(entry)
        reader = Reader(Path(scratch), options.prefix)
        new = BLOCK.sub(reader.block, old)
    if new != old and options.update:
        page.write_text(new)
        print(f"updated {page}")
    elif new != old:
        change = difflib.unified_diff(old.splitlines(True), new.splitlines(True), "shown", "printed")
        reader.problems.append("is out of date; ./dev update-docs rewrites it:\n" + "".join(change))
    links = re.findall(r"\]\((?!\w+:)([^)#\s]+)", BLOCK.sub("", new)) if (options.root / "dev").exists() else []
    reader.problems += [f"links to {link}, which does not exist" for link in links if not (page.parent / link).exists()]
    return [f"{page}: {problem}" for problem in reader.problems]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("pages", nargs="*", type=Path, help="by default, the README and everything under docs/")
    parser.add_argument("--prefix", type=lambda path: Path(path).resolve(), required=True, help="holds bin/ceuc")
    parser.add_argument("--root", type=lambda path: Path(path).resolve(), default=Path(__file__).resolve().parents[1])
    parser.add_argument("--update", action="store_true")
    parser.add_argument("--without", default="", help="leave out the pages in the folder of this name")
    options = parser.parse_args()
    pages = options.pages or [options.root / "README.md", *sorted((options.root / "docs").rglob("*.md"))]
    pages = [page.resolve() for page in pages if page.resolve().parent.name != options.without]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        problems = [problem for found in pool.map(lambda page: follow(page, options), pages) for problem in found]
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
