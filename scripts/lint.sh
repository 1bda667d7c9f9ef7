#!/usr/bin/env bash
# Runs every linter and type checker, and fails if any of them does. With --format, it formats the C++ instead.
set -uo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

files() {
  find . \( -name .git -o -name node_modules -o -name 'build' -o -name 'build-*' \) -prune -o -type f \( "$@" \) -printf '%P\n' | sort
}
mapfile -t cpp < <(files -name '*.cpp' -o -name '*.hpp')
mapfile -t units < <(files -name '*.cpp')
mapfile -t shell < <(files -name '*.sh')
mapfile -t python < <(files -name '*.py')
mapfile -t python_source < <(files -name '*.py' -not -path './test/*')

if [[ ${1:-} == --format ]]; then
  exec clang-format -i "${cpp[@]}"
fi

failed=()
step() {
  echo "lint: $1" >&2
  "$@" || failed+=("$1")
}

# The flags are given here, and not read from a build, so that plugins which no build of ours compiles are checked too.
# clang-tidy needs no build but for the one generated header.
clang_tidy() {
  local scratch=build/lint
  local flags=(-std=c++20 -Wall -Wextra -I. -Iinclude "-I$scratch" -isystem /usr/lib/llvm-14/include '-DCEUC_SOURCE_DIR="."')
  cmake "-DROOT=$PWD" "-DOUTPUT=$PWD/$scratch/ceuc/abi.hpp" -DVERSION=0 -P cmake/WriteAbi.cmake &&
    clang++-14 -x c++-header "${flags[@]}" cmake/common-headers.hpp -o $scratch/common.pch &&
    python3 -B scripts/tidy.py $scratch "${units[@]}" -- "${flags[@]}" -include-pch $scratch/common.pch
}

step clang-format-14 --dry-run --Werror "${cpp[@]}"
step shellcheck --external-sources dev .ci/run testing/ceuc-lit.in "${shell[@]}"
step flake8 "${python[@]}"
step mypy --strict --scripts-are-modules --cache-dir=build/lint/mypy "${python_source[@]}"
step npm run --silent lint
step clang_tidy

if [[ ${#failed[@]} -gt 0 ]]; then
  echo "lint: failed: ${failed[*]}" >&2
  exit 1
fi
