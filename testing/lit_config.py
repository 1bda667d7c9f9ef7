"""The lit configuration of ceuc's own tests and of plugins' tests."""

import importlib
import os
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent


@dataclass
class Settings:
    prefix: str
    llvm_tools: str
    plugins: list[str]
    tests: str


def configure(config: Any, settings: Settings) -> None:
    config.name = "ceuc"
    config.test_format = importlib.import_module("lit.formats").ShTest(execute_external=True)
    config.suffixes = [".ceu", ".test", ".ir"]
    config.excludes = ["Inputs"]
    config.test_source_root = settings.tests
    config.ceuc_prefix = settings.prefix
    config.llvm_prefix = str(Path(settings.llvm_tools).parent)

    tools = [f"{settings.prefix}/bin", settings.llvm_tools, os.environ["PATH"]]
    config.environment["PATH"] = os.pathsep.join(tools)
    config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
    config.environment.update({name: os.environ[name] for name in ("HOME", "CC", "CXX") if name in os.environ})

    ceuc = shlex.join([f"{settings.prefix}/bin/ceuc", *(f"--load-plugin={plugin}" for plugin in settings.plugins)])
    python = shlex.quote(sys.executable)
    expect = f"{python} -IS {shlex.quote(str(HERE / 'expect.py'))} {shlex.quote(ceuc)}"
    # A name must come before any name that it starts with.
    config.substitutions += [
        ("%expect-escape-c", f"{expect} c escape"),
        ("%expect-trap-c", f"{expect} c trap"),
        ("%expect-escape", f"{expect} c,wasm,interp escape"),
        ("%expect-trap", f"{expect} c,wasm,interp trap"),
        ("%expect-status", f"{expect} none status"),
        ("%ceuc", ceuc),
        ("%ceu", shlex.quote(f"{settings.prefix}/bin/ceu")),
        ("%cc", "cc"),
        ("%node", "node --no-warnings"),
        ("%python", python),
    ]
