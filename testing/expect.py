"""The `%expect-` commands of lit tests: expect.py CEUC BACKENDS escape|trap|status WANTED ARGUMENT..."""

import shlex
import subprocess
import sys

RUNTIME_ERROR = 134


def expect_status(wanted: int, command: list[str]) -> int:
    status = subprocess.call(command)
    if status != wanted:
        sys.exit(f"expected the exit status {wanted}, and got {status}")
    return 0


def holds(kind: str, wanted: str, run: subprocess.CompletedProcess[bytes]) -> bool:
    messages = run.stderr.decode(errors="replace").splitlines()
    if kind == "escape":
        return run.returncode == int(wanted) % 256 and f"result: {int(wanted)}" in messages
    return run.returncode == RUNTIME_ERROR and any(wanted in line.partition("runtime error:")[2] for line in messages)


def expect_run(ceuc: list[str], backends: list[str], kind: str, wanted: str, arguments: list[str]) -> int:
    """Every backend must end as wanted and print the same. The first one's output is passed on."""
    runs = []
    for backend in backends:
        flags = ["--run", f"--backend={backend}", "--clock=manual", "--show-result", "--verify-each"]
        run = subprocess.run([*ceuc, *flags, *arguments], input=b"", capture_output=True, check=False)
        runs.append(run)
        if not holds(kind, wanted, run) or run.stdout != runs[0].stdout:
            problem = f"expected {kind} {wanted!r}" if not holds(kind, wanted, run) else "stdout differs"
            sys.stderr.buffer.write(runs[0].stdout + b"-----\n" + run.stdout + run.stderr)
            sys.exit(f"--backend={backend}: {problem}; the exit status was {run.returncode}")
    sys.stdout.buffer.write(runs[0].stdout)
    sys.stderr.buffer.write(runs[0].stderr)
    return 0


def main() -> int:
    ceuc, backends, kind, wanted, *arguments = sys.argv[1:]
    if kind == "status":
        return expect_status(int(wanted), arguments)
    return expect_run(shlex.split(ceuc), backends.split(","), kind, wanted, arguments)


if __name__ == "__main__":
    sys.exit(main())
