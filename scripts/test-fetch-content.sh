#!/usr/bin/env bash
# Builds and tests an example plugin in a project that takes the last commit of ceuc through FetchContent.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
project=$(mktemp -d)
trap 'rm -rf "$project"' EXIT
cp -r "$root/examples/plugins/unless/." "$project"
cat >"$project/CMakeLists.txt" <<END
cmake_minimum_required(VERSION 3.24)
project(unless CXX)

include(FetchContent)
FetchContent_Declare(ceuc GIT_REPOSITORY "file://$root" GIT_TAG $(git -C "$root" rev-parse HEAD))
FetchContent_MakeAvailable(ceuc)

ceuc_add_plugin(unless unless.cpp)
ceuc_add_lit_tests(check unless test)
END
cmake -S "$project" -B "$project/build" -G Ninja "$@"
cmake --build "$project/build" --target check
