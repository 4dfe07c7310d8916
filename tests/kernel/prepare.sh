#!/usr/bin/env bash
# Makes what the virtual machines need, once, in a cache folder. Nothing is installed on this machine, and its apt state is left alone.
# Usage: tests/kernel/prepare.sh CACHE PART…, where a part is amd64, arm64, debian or a release's commit.
set -euo pipefail
cd "$(dirname "$0")/../.."
# shellcheck source=scripts/tools.sh
source scripts/tools.sh
PATH=$PATH:/usr/sbin
cache=$1
series=6.12

# private_apt ARCHITECTURE ARGUMENT…: apt with this machine's sources, and lists of its own.
private_apt() {
  local state=$cache/apt-$1
  local options=(-qq -o "Dir::State=$state" -o Dir::State::status=/dev/null -o "Dir::Cache=$state" -o APT::Sandbox::User=root
    -o "APT::Architecture=$1" -o "APT::Architectures=$1" -o Acquire::Retries=3)
  if [ ! -e "$state/updated-$$" ]; then
    mkdir -p "$state/lists/partial"
    # A source that is not Debian's may fail, and is not needed.
    apt-get "${options[@]}" update >"$state/updated-$$" 2>&1 || true
  fi
  apt-"$2" "${options[@]}" "${@:3}"
}

# unpack ARCHITECTURE FOLDER PACKAGE…
unpack() {
  local downloads package
  downloads=$(mktemp -d -p "$draft")
  (cd "$downloads" && private_apt "$1" get download "${@:3}")
  for package in "$downloads"/*.deb; do
    dpkg-deb -x "$package" "$2"
  done
  rm -r "$downloads"
}

# A kernel with its headers, and the few programs and libraries of a small root.
make_kernel() {
  local version linux=$draft/linux
  version=$(private_apt "$1" cache show --no-all-versions "linux-image-$series-$1" | sed -n 's/^Depends: linux-image-\([^ ]*\).*/\1/p') || true
  [ -n "$version" ] || fail "apt finds no Linux $series for $1. The kernel tests need Debian 12's packages."
  unpack "$1" "$linux" "linux-image-$version" "linux-headers-$version" "linux-headers-${version%-*}-common"
  unpack amd64 "$linux" "linux-kbuild-${version%-*}"
  unpack "$1" "$draft/root" busybox-static libc6 libgcc-s1 libstdc++6
  sed -i "s|/usr/src/|$cache/$1/linux/usr/src/|" "$linux/usr/src/linux-headers-$version/Makefile"
  echo "$version" >"$draft/version"
}

# Debian with systemd, as a disk image.
make_debian() {
  [ "$(id -u)" = 0 ] || fail "only root can make the Debian disk for the scenarios 'service' and 'upgrade'. Name others, or use sudo."
  { apt-config dump --no-empty Acquire::http Acquire::https; echo 'Acquire::Retries "3";'; } >"$draft/apt.conf"
  # shellcheck disable=SC2016 # These are apt's variables.
  private_apt amd64 get indextargets --format 'deb $(REPO_URI) $(RELEASE) main' 'Origin: Debian' 'Component: main' | sort -u |
    mmdebstrap --quiet --variant=apt --include=systemd,systemd-sysv,udev,kmod,adduser,libssl3,procps \
      --dpkgopt=force-unsafe-io --aptopt="$draft/apt.conf" bookworm "$draft/root" -
  mke2fs -q -t ext4 -E lazy_itable_init=0,lazy_journal_init=0 -d "$draft/root" "$draft/disk.img" 1G
  rm -r --one-file-system "$draft/root"
}

# The last release's package, made from its own sources by its own script.
make_release() {
  mkdir "$draft/source"
  git archive "$1" | tar -x -C "$draft/source"
  (
    cd "$draft/source"
    RunAnalyzers=false ./build.sh publish linux-x64 >/dev/null
    # That script can only make every package, so take its functions and call one.
    sed '/^if \[ \$# = 2 \]/,$d; s/-Zgzip/-Znone/' packaging/package.sh >deb.sh
    echo 'out=../edge.deb; deb linux-x64 amd64 x86_64-linux-gnu' >>deb.sh
    bash deb.sh
  )
  rm -r "$draft/source"
}

mkdir -p "$cache"
for part in "${@:2}"; do
  exec {lock}>"$cache/$part.lock"
  flock "$lock"
  if [ ! -d "$cache/$part" ]; then
    step "Preparing '$part' in $cache"
    draft=$cache/$part.draft
    rm -rf --one-file-system "$draft"
    mkdir "$draft"
    case $part in
      amd64 | arm64) make_kernel "$part" ;;
      debian) make_debian ;;
      *) make_release "$part" ;;
    esac
    mv "$draft" "$cache/$part"
  fi
  flock --unlock "$lock"
done
