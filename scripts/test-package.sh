#!/usr/bin/env bash
# Tries the packages as their user would: unpacked under another prefix, with the checkout and its build out of sight.
set -euo pipefail

try_installation() {
  local prefix=$1/prefix backend plugin
  cd "$1"
  export PATH=$prefix/bin:$PATH
  echo 'var int n = 20; await 1ms; escape n + 22;' >answer.ceu
  for backend in c wasm interp; do
    echo "package: running a program with --backend=$backend" >&2
    [[ $(ceuc answer.ceu --run --backend=$backend --show-result 2>&1 || true) == "result: 42" ]]
  done
  ceu --version
  test -s "$prefix/share/man/man1/ceuc.1"
  for plugin in "$prefix"/share/ceuc/examples/plugins/*/; do
    echo "package: building and testing the example $(basename "$plugin")" >&2
    cmake -S "$plugin" -B "plugin-build" --fresh --log-level=WARNING
    cmake --build plugin-build --target check
  done
  echo "package: building a program on the library" >&2
  cmake -S "$prefix/share/ceuc/examples/library" -B library-build --log-level=WARNING
  cmake --build library-build
  library-build/dump | grep 'await 1s;'
  echo "package: following the tutorial" >&2
  python3 -B docs.py --prefix="$prefix" --root="$prefix/share/doc/ceuc" "$prefix"/share/doc/ceuc/docs/tutorial/*.md
}

if [[ ${1:-} == --hidden ]]; then
  mount -t tmpfs hidden "$2"
  try_installation "$3"
  exit
fi

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cpack --config "$root/build/CPackConfig.cmake" -B "$scratch/packages"
dpkg-deb --contents "$scratch"/packages/*.deb | grep './usr/bin/ceuc$'
mkdir "$scratch/prefix"
tar -xzf "$scratch"/packages/*.tar.gz -C "$scratch/prefix" --strip-components=1
if grep -rlF "$root/" "$scratch/prefix"; then
  echo "package: the files above name the checkout" >&2
  exit 1
fi
cp "${BASH_SOURCE[0]}" "$root/scripts/docs.py" "$scratch"
cd "$scratch"

hide=(unshare --mount)
[[ $EUID -eq 0 ]] || hide+=(--map-root-user)
if [[ $scratch != "$root"/* ]] && "${hide[@]}" mount -t tmpfs hidden "$root" 2>/dev/null; then
  "${hide[@]}" bash ./test-package.sh --hidden "$root" "$scratch"
else
  echo "package: this system allows no private mounts, so the checkout stays in sight" >&2
  try_installation "$scratch"
fi
