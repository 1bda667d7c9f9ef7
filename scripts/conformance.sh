#!/usr/bin/env bash
# Runs the conformance suites in the folder $1 on each backend, but for the cases of test/conformance-left-over.txt.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
suites=${1:?give the folder that holds run.py}
run() {
  echo "conformance: $*" >&2
  python3 -B "$suites/run.py" "$root/build/bin/ceuc" --skip "$root/test/conformance-left-over.txt" "$@"
}

# Rejections and warnings do not depend on the backend.
runs=(--expect exit --expect trap --expect accept)
run --backend c --flag=--verify-each
run --backend wasm "${runs[@]}"
run --backend interp --flag=--check-passes "${runs[@]}"
