# shellcheck shell=bash
# Finding tools and publishing programs, for build.sh. Run from the top of the checkout.

native=linux-x64
[ "$(uname -m)" = aarch64 ] && native=linux-arm64
compilers=(gcc objcopy:binutils /usr/include/stdio.h:libc6-dev)
cross_compilers=(clang ld.lld:lld aarch64-linux-gnu-gcc:gcc-aarch64-linux-gnu /usr/aarch64-linux-gnu/include/stdio.h:libc6-dev-arm64-cross)

step() { printf '\n== %s\n' "$*"; }

fail() {
  printf 'build.sh: %s\n' "$*" >&2
  exit 2
}

# Installs Debian packages when run as root, and otherwise gives the command.
install_packages() {
  [ $# -gt 0 ] || return 0
  if [ "$(id -u)" != 0 ] || ! command -v apt-get >/dev/null; then
    fail "some tools are missing. On Debian or Ubuntu, run: sudo apt-get install $*"
  fi
  step "Installing $*"
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# Each argument is a command or a file, with :PACKAGE if its package has another name.
need() {
  local wanted missing=()
  for wanted in "$@"; do
    PATH=$PATH:/usr/sbin command -v "${wanted%:*}" >/dev/null || [[ $wanted = /* && -e ${wanted%:*} ]] || missing+=("${wanted#*:}")
  done
  install_packages "${missing[@]}"
}

need_dotnet() {
  dotnet --version >/dev/null 2>&1 || fail "the .NET 10 SDK is missing. Install it from https://dot.net"
}

need_compilers() {
  need_dotnet
  case "$native:$1" in
    "$1:$1") need "${compilers[@]}" ;;
    linux-x64:linux-arm64) need "${compilers[@]}" "${cross_compilers[@]}" ;;
    *) fail "cannot build for '$1' on $native. Choose $native, win-x64, osx-arm64, or linux-arm64 from an x64 machine." ;;
  esac
}

# publish RUNTIME [Host] [Console] [Trainer] [Native]
publish() {
  local runtime=$1 part parts=("${@:2}") project file
  case $runtime in
    win-x64 | osx-arm64) need_dotnet; parts=(Trainer) ;;
    *) need_compilers "$runtime" ;;
  esac
  [ ${#parts[@]} -gt 0 ] || parts=(Host Console Trainer Native)
  for part in "${parts[@]}"; do
    case $part in
      Native) project=core/Edge.Native file=libedge.so ;;
      Trainer) project=trainer/Edge.Trainer file=edge-trainer ;;
      *) project=firmware-host/Edge.$part file=edge-${part,,} ;;
    esac
    [ "$runtime" != win-x64 ] || file+=.exe
    step "Publishing $file for $runtime"
    dotnet publish "$project" -c Release -r "$runtime" -o "artifacts/publish/$runtime/$part" -v quiet
    install -D "artifacts/publish/$runtime/$part/$file" "artifacts/dist/$runtime/$file"
  done
}
