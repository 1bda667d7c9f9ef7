"""Runs lit tests against a ceuc, or regenerates their checks. Other options go to lit."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import update_checks

HERE = Path(__file__).resolve().parent


def find_lit(llvm_tools: Path) -> list[str]:
    bundled = llvm_tools.parent / "build/utils/lit/lit.py"
    if bundled.exists():
        # Debian installs psutil, which lit needs for --timeout, for the system's Python only.
        python = "/usr/bin/python3" if Path("/usr/bin/python3").exists() else sys.executable
        return [python, "-B", str(bundled)]
    found = shutil.which("lit") or shutil.which("llvm-lit")
    if found is None:
        sys.exit("ceuc-lit: cannot find lit; on Debian, install the package llvm-14-tools")
    return [found]


def suite_root(tests: list[Path]) -> Path:
    """The nearest folder with a lit.local.cfg, or else the one that holds all the tests."""
    common = Path(os.path.commonpath([test if test.is_dir() else test.parent for test in tests]))
    configured = [folder for folder in [common, *common.parents] if (folder / "lit.local.cfg").exists()]
    return configured[-1] if configured else common


def run_suite(options: argparse.Namespace, scratch: Path, lit_options: list[str]) -> int:
    """lit finds a suite by a configuration above its tests, so one is written in the scratch folder."""
    tests = [test.resolve() for test in options.tests]
    root = suite_root(tests)
    settings = {
        "prefix": str(options.prefix),
        "llvm_tools": str(options.llvm_tools),
        "plugins": [str(plugin.resolve()) for plugin in options.plugin],
        "tests": str(root),
    }
    scratch.mkdir(parents=True, exist_ok=True)
    (scratch / "lit.site.cfg").write_text(
        f"import sys\nsys.path.insert(0, {str(HERE)!r})\nimport lit_config as suite\n"
        f"suite.configure(config, suite.Settings(**{settings!r}))\n"
    )
    chosen = [str(scratch / test.relative_to(root)) for test in tests]
    return subprocess.call([*find_lit(options.llvm_tools), "-sv", "--no-progress-bar", *lit_options, *chosen])


def main() -> int:
    parser = argparse.ArgumentParser(prog="ceuc-lit", description=__doc__, allow_abbrev=False)
    parser.add_argument("tests", nargs="+", type=Path, help="test files, or folders of them")
    parser.add_argument("--plugin", action="append", default=[], type=Path, help="a plugin for every ceuc to load")
    parser.add_argument("--scratch", type=Path, help="keep the tests' temporary files in this folder")
    parser.add_argument("--update", action="store_true", help="regenerate the checks of tests that ask for it")
    parser.add_argument("--prefix", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--llvm-tools", type=Path, required=True, help=argparse.SUPPRESS)
    options, lit_options = parser.parse_known_args()
    for test in options.tests:
        if not test.exists():
            parser.error(f"{test} does not exist")
    if options.update:
        ceuc = [str(options.prefix / "bin/ceuc"), *(f"--load-plugin={plugin}" for plugin in options.plugin)]
        return update_checks.update_all(options.tests, ceuc)
    if options.scratch is not None:
        return run_suite(options, options.scratch.resolve(), lit_options)
    with tempfile.TemporaryDirectory(prefix="ceuc-lit-") as scratch:
        return run_suite(options, Path(scratch), lit_options)


if __name__ == "__main__":
    sys.exit(main())
