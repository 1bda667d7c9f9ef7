"""Prints the man page, from the `--help` of the ceuc that the argument names."""

import re
import subprocess
import sys

HEAD = r""".TH CEUC 1
.SH NAME
ceuc \- compile the synchronous language C\['e]u to C or WebAssembly, one small pass at a time
.SH SYNOPSIS
.B ceuc
[OPTIONS] FILE
.br
.B ceuc
COMMAND [OPTIONS] ...
.SH DESCRIPTION
Compiles a program, or goes on from an .ir dump.
With no option it builds an executable named after FILE.
.B ceuc COMMAND \-\-help
lists the options of a command.
.B ceu
takes the command line of the reference compiler."""

TAIL = """.SH ENVIRONMENT
.TP
.B CC
The C compiler; by default, cc.
.SH EXIT STATUS
1 for a rejected program, 2 for a wrong command line or a missing tool, 70 for a fault in ceuc, and 134 for a runtime
error. With \\-\\-run, a program that ends gives its result modulo 256.
.SH SEE ALSO
The manual, in share/doc/ceuc/docs under the prefix of the installation."""


def escape(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-").replace("é", "\\['e]")


def main() -> None:
    summary = subprocess.run([sys.argv[1], "--help"], capture_output=True, encoding="utf-8", check=True).stdout
    print(HEAD)
    for heading, entries in re.findall(r"^(\w[^\n]*):\n((?:  [^\n]*\n)+)", summary, re.MULTILINE):
        print(f".SH {heading.upper()}")
        for entry in re.split(r"\n(?=  \S)", entries):
            term, text = re.split(r"\s{2,}", entry.strip(), maxsplit=1)
            print(f".TP\n\\fB{escape(term)}\\fR\n{escape(' '.join(text.split()))}")
    print(TAIL)


if __name__ == "__main__":
    main()
