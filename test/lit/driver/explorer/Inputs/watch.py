"""Saves a source as an editor does, and waits each time for `ceuc --watch` to say that it has written the page."""

import subprocess
import sys
from pathlib import Path


def save(name: str, text: str) -> None:
    Path("saving").write_text(text)
    Path("saving").replace(name)


def expect_page(watcher: "subprocess.Popen[str]", wanted: str) -> None:
    assert watcher.stderr is not None
    assert any("wrote page.html" in line for line in watcher.stderr), "ceuc has ended"
    assert wanted in Path("page.html").read_text(), wanted


save("main.ceu", '#include "part.ceu"\nescape first;\n')
save("part.ceu", "var int first = 1111;\n")
command = [*sys.argv[1:], "main.ceu", "--explore=page.html", "--watch"]
with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
    try:
        expect_page(process, "first = 1111")
        save("part.ceu", "var int first = 2222;\n")
        expect_page(process, "first = 2222")
        save("main.ceu", "escape missing;\n")
        expect_page(process, "main.ceu:1:8: error")
        save("main.ceu", "escape 3333;\n")
        expect_page(process, "escape 3333")
    finally:
        process.kill()
