#!/usr/bin/env bash
# Runs libFuzzer, under ASan and UBSan, on the parsers of Céu, `.ir` and input scripts.
#
#   fuzz-parsers.sh [SECONDS [ceu|ir|script]...]     each for 60 seconds, by default
#
# The tests and examples are the seeds. The corpus, and any input that fails, stay in build/fuzz-parsers.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
work=$root/build/fuzz-parsers
ceuc=$root/build/bin/ceuc
seconds=${1:-60}
formats=("${@:2}")
[[ ${#formats[@]} -gt 0 ]] || formats=(ceu ir script)

if [[ ! $seconds =~ ^[1-9][0-9]*$ ]] || printf '%s\n' "${formats[@]}" | grep -qvxE 'ceu|ir|script'; then
  echo "usage: ./dev fuzz-parsers [SECONDS [ceu|ir|script]...]" >&2
  exit 2
fi

programs() {
  find "$root/examples" "$root/test/lit" -name '*.ceu' -size -6k | sort
}

# Each writes its seeds into the folder $1.
seed_ceu() {
  local count=0 program
  while read -r program; do
    count=$((count + 1))
    grep -v '^ *//' "$program" >"$1/seed-$count" || true
  done < <(programs)
}

# Each program is dumped after another pass, so that the seeds have the forms of all languages.
seed_ir() {
  [[ -x $ceuc ]] || "$root/dev" build
  local count=0 passes program
  mapfile -t passes < <(echo parse && "$ceuc" --list-passes --backend=wasm | cut -d' ' -f1)
  while read -r program; do
    count=$((count + 1))
    grep -v '^ *//' "$program" | "$ceuc" - -w --backend=wasm "--dump-after=${passes[count % ${#passes[@]}]}" \
      --dump-format=ir >"$1/seed-$count" 2>"$work/seeds.log" || rm "$1/seed-$count"
  done < <(programs)
}

seed_script() {
  printf 'KEY -3\nMOVE 1 0x2\n1s500ms\n# note\nBUTTON true\nLEVEL 0.5 nil\nLINE "a\\n"\nTICK\r\n' >"$1/seed"
}

cmake -S "$root/test/fuzz" -B "$work" -G Ninja -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++
cmake --build "$work" --target "${formats[@]/#/fuzz-}"
cd "$work"
for format in "${formats[@]}"; do
  mkdir -p "corpus-$format"
  "seed_$format" "corpus-$format"
  cat "corpus-$format"/seed* | grep -aoE '[A-Za-z][A-Za-z/]+' | sort | uniq -c | sort -rn | awk 'NR <= 300 { print "\"" $2 "\"" }' >words
  echo "fuzz-parsers: fuzzing $format for $seconds seconds" >&2
  # Frames are several times larger under ASan, so inputs stay short enough for the default stack.
  # The entropic schedule takes more time than these targets do.
  "./fuzz-$format" "corpus-$format" -dict=words -entropic=0 "-max_total_time=$seconds" -timeout=20 -max_len=8192 -print_final_stats=1 \
    "-artifact_prefix=$work/failed-$format-"
done
