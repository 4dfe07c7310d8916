#!/usr/bin/env bash
# Packs the libraries, the tool, and the programs in artifacts/dist. Run through ./build.sh package.
# With the arguments RUNTIME FILE it makes only that runtime's tarball or .deb, as the tests do.
set -euo pipefail
# shellcheck source=scripts/tools.sh
source scripts/tools.sh
version=$(sed -n 's|.*<Version>\(.*\)</Version>.*|\1|p' Directory.Build.props)
out=artifacts/packages
notices=("${NUGET_PACKAGES:-$HOME/.nuget/packages}"/microsoft.netcore.app.runtime.linux-*/*/THIRD-PARTY-NOTICES.TXT)
[ -f "${notices[-1]}" ] ||
  notices=("$(dotnet msbuild core/Edge.Core -getProperty:NuGetPackageRoot)"/microsoft.netcore.app.runtime.linux-*/*/THIRD-PARTY-NOTICES.TXT)
library=core/Edge.Native
staging=$(mktemp -d)
trap 'rm -rf "$staging"' EXIT
umask 022

copy_manual() {
  mkdir -p "$1/hardware"
  cp -r README.md LICENSE THIRD-PARTY.md docs "$1"
  install -m 644 "${notices[-1]}" "$1/DOTNET-NOTICES.txt"
  find hardware -maxdepth 1 -type f -exec cp {} "$1/hardware" \;
}

# tarball RUNTIME FILE
tarball() {
  local name=edge-$version-$1
  install -D -t "$staging/$name" "artifacts/dist/$1"/edge-{host,console,trainer}
  install -D -m 644 -t "$staging/$name/lib" "artifacts/dist/$1/libedge.so" "$library/python/edge.py"
  install -D -m 644 -t "$staging/$name/udev" packaging/70-edge-uinput.rules
  install -D -m 644 -t "$staging/$name/include" "$library/include/edge.h"
  install -D -m 644 -t "$staging/$name/examples" "$library"/examples/decide.{c,py} firmware-host/Edge.Console/examples/feed.html
  copy_manual "$staging/$name"
  tar -C "$staging" --owner=0 --group=0 --auto-compress -cf "$2" "$name"
}

# laptop RUNTIME
laptop() {
  local name=edge-trainer-$version-$1 folder=$PWD/$out
  install -D -t "$staging/$name" "artifacts/dist/$1"/edge-trainer*
  copy_manual "$staging/$name"
  case $1 in
    win-*) (cd "$staging" && zip -qr "$folder/$name.zip" "$name") ;;
    *) tar -C "$staging" --owner=0 --group=0 -czf "$folder/$name.tar.gz" "$name" ;;
  esac
}

# deb RUNTIME FILE-OR-FOLDER
deb() {
  local root=$staging/deb-$1 architecture=amd64 triplet=x86_64-linux-gnu
  [ "$1" = linux-x64 ] || architecture=arm64 triplet=aarch64-linux-gnu
  install -D -t "$root/usr/bin" "artifacts/dist/$1"/edge-{host,console,trainer}
  install -D -m 644 -t "$root/usr/lib/$triplet" "artifacts/dist/$1/libedge.so"
  install -D -m 644 -t "$root/usr/include" "$library/include/edge.h"
  install -D -m 644 -t "$root/usr/lib/python3/dist-packages" "$library/python/edge.py"
  install -D -m 644 -t "$root/usr/share/doc/edge-eeg/examples" "$library"/examples/decide.{c,py} firmware-host/Edge.Console/examples/feed.html
  install -D -m 644 -t "$root/lib/systemd/system" packaging/edge-console.service
  install -D -m 644 -t "$root/lib/udev/rules.d" packaging/70-edge-uinput.rules
  install -D -m 640 -t "$root/etc/edge" packaging/console.conf
  copy_manual "$root/usr/share/doc/edge-eeg"
  cp LICENSE "$root/usr/share/doc/edge-eeg/copyright"
  chmod -R u=rwX,go=rX "$root/usr"
  install -D -t "$root/DEBIAN" packaging/debian/{postinst,prerm,postrm}
  echo /etc/edge/console.conf >"$root/DEBIAN/conffiles"
  echo "activate-noawait ldconfig" >"$root/DEBIAN/triggers"
  sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$architecture/" -e "s/@SIZE@/$(du -sk "$root" | cut -f1)/" \
    packaging/debian/control >"$root/DEBIAN/control"
  dpkg-deb --root-owner-group -Z"${EDGE_DEB_COMPRESSION:-gzip}" --build "$root" "$2" >/dev/null
}

if [ $# = 2 ]; then
  if [[ $2 = *.deb ]]; then deb "$@"; else tarball "$@"; fi
  exit
fi

need dpkg-deb:dpkg zip
rm -rf "$out"
mkdir -p "$out"
step "Packing the libraries and the tool"
for project in core/Edge.Core core/Edge.Recordings hardware/Edge.Hardware hardware/Edge.Simulation trainer/Edge.Trainer; do
  dotnet pack "$project" -c Release -o "$out" -v quiet
done

step "Packing the programs"
tarball linux-x64 "$out/edge-$version-linux-x64.tar.gz"
tarball linux-arm64 "$out/edge-$version-linux-arm64.tar.gz"
deb linux-x64 "$out"
deb linux-arm64 "$out"
laptop win-x64
laptop osx-arm64
(cd "$out" && sha256sum -- *.nupkg *.tar.gz *.zip *.deb >SHA256SUMS && ls -1sh)
