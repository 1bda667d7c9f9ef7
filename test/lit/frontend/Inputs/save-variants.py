"""Writes one right and one wrong program into FOLDER/good and FOLDER/bad, as different editors would save them."""

import sys
from pathlib import Path

PROGRAM = "// Céu\nvar int total = 42;\n\nescape total;\n"


def variants(text: str) -> dict[str, bytes]:
    return {
        "crlf": text.replace("\n", "\r\n").encode(),
        "cr": text.replace("\n", "\r").encode(),
        "byte-order-mark": text.encode("utf-8-sig"),
        "tabs": text.replace("int ", "int\t").encode(),
        "latin-1": text.encode("latin-1"),
        "no-final-newline": text.rstrip().encode(),
        "utf-16": text.replace("\n", "\r\n").encode("utf-16"),
        "utf-16-big-endian-unmarked": text.encode("utf-16-be"),
        "no-break-space": text.replace("int ", "int\u00a0").encode(),
        "shebang": text.replace("// Céu", "#!/usr/bin/env ceuc").encode(),
        'it\'s "São" João \\ $x': text.encode(),
    }


for kind, program in (("good", PROGRAM), ("bad", PROGRAM.replace("escape total", "escape totl"))):
    folder = Path(sys.argv[1], kind)
    folder.mkdir(parents=True)
    for name, saved in variants(program).items():
        (folder / f"{name}.ceu").write_bytes(saved)
