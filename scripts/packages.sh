# shellcheck shell=bash disable=SC2034
# What the commands of ./dev need, by Debian's names, and how to install it.

build_packages=(g++ make cmake ninja-build libboost-dev llvm-14-dev zlib1g-dev libtinfo-dev)
test_packages=(llvm-14-tools libgtest-dev python3 python3-psutil clang libclang-rt-14-dev nodejs npm wabt binaryen
  chromium liblua5.3-dev gcc-avr avr-libc libsimavr-dev libelf-dev)
lint_packages=(clang-format clang-tidy shellcheck flake8 mypy)
bench_packages=(valgrind time gcc-avr avr-libc clang lld binaryen wasi-libc libclang-rt-14-dev-wasm32 nodejs)

say() { echo "dev: $*" >&2; }

has_package() {
  # Node is often installed in other ways.
  case $1 in
    nodejs) command -v node >/dev/null && return ;;
    npm) command -v npm >/dev/null && return ;;
  esac
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

need_packages() {
  if ! command -v apt-get >/dev/null; then
    say "this is not Debian, so nothing is installed. If a step fails, install your system's: $*"
    return
  fi
  local package missing=() as_root=()
  for package; do
    has_package "$package" || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0
  [[ $EUID -eq 0 ]] || as_root=(sudo)
  say "installing ${missing[*]}"
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -qq -o Acquire::Retries=3 -o Dpkg::Use-Pty=0)
  "${apt[@]}" update >&2 || say "could not update the package lists, so the old ones must do"
  if ! "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2; then
    say "could not install them; as root, run: apt-get install ${missing[*]}"
    exit 2
  fi
}

need_node_modules() {
  if [[ $1/package-lock.json -nt $1/node_modules/.package-lock.json ]]; then
    say "installing the npm packages of the tests and linters"
    (cd "$1" && npm ci --no-audit --no-fund --loglevel=error >&2)
  fi
}
