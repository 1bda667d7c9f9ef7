"""Has the fuzzer hunt each wrong pass that a plugin's sources register: hunt.py SOURCES PLUGIN FOLDER CEUC...

It prints a row of a table for each, and fails unless each is found, blamed, and shrunk to 20 lines or fewer.
"""

import re
import subprocess
import sys
from pathlib import Path

MOST_PROGRAMS = 3000
MOST_LINES = 20
SLIP = re.compile(r'\(\s*registry,\s*"(?P<real>[a-z-]+)",\s*"(?P<wrong>[a-z-]+)",\s*"(?P<summary>[^"]+)\."')
FOUND = re.compile(r"^seed (?P<seed>\d+): `(?P<blamed>[a-z-]+)`.*?^  (?P<lines>\d+) lines? and", re.M | re.S)


def main() -> int:
    sources, plugin, folder, *ceuc = sys.argv[1:]
    slips = [slip for path in sorted(Path(sources).glob("*.cpp")) for slip in SLIP.finditer(path.read_text())]
    for slip in slips:
        real, wrong = slip["real"], slip["wrong"]
        flags = [f"--load-plugin={plugin}", f"--replace-pass={real}={wrong}", f"--stop-after={wrong}"]
        command = [*ceuc, "fuzz", *flags, f"--count={MOST_PROGRAMS}", "--max-failures=1", "-o", f"{folder}/{wrong}"]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        found = FOUND.search(run.stdout)
        if found is None or found["blamed"] != wrong or int(found["lines"]) > MOST_LINES:
            sys.exit(f"{wrong} was not found, blamed and shrunk:\n{run.stdout}{run.stderr}")
        print(f"| `{wrong}` | `{real}` | {slip['summary']} | {found['seed']} | {found['lines']} |", flush=True)
    print(f"{len(slips)} wrong passes found")
    return 0


if __name__ == "__main__":
    sys.exit(main())
