#!/usr/bin/env bash
# Packs the libraries, the tool, and the programs in artifacts/dist. Run through ./build.sh package.
set -euo pipefail
# shellcheck source=scripts/tools.sh
source scripts/tools.sh
need dpkg-deb:dpkg
version=$(dotnet msbuild core/Edge.Core -getProperty:Version)
out=artifacts/packages
restored=$(dotnet msbuild core/Edge.Core -getProperty:NuGetPackageRoot)
notices=("$restored"/microsoft.netcore.app.runtime.linux-arm64/*/THIRD-PARTY-NOTICES.TXT)
rm -rf "$out" artifacts/staging
mkdir -p "$out"

copy_manual() {
  mkdir -p "$1/hardware"
  cp -r README.md LICENSE THIRD-PARTY.md docs "$1"
  install -m 644 "${notices[-1]}" "$1/DOTNET-NOTICES.txt"
  find hardware -maxdepth 1 -type f -exec cp {} "$1/hardware" \;
}

tarball() {
  local name=edge-$version-$1
  install -D -t "artifacts/staging/$name" "artifacts/dist/$1"/edge-{host,console,trainer}
  copy_manual "artifacts/staging/$name"
  tar -C artifacts/staging --owner=0 --group=0 -czf "$out/$name.tar.gz" "$name"
}

deb() {
  local root=artifacts/staging/deb-$2
  install -D -t "$root/usr/bin" "artifacts/dist/$1"/edge-{host,console,trainer}
  install -D -m 644 -t "$root/lib/systemd/system" packaging/edge-console.service
  install -D -m 640 -t "$root/etc/edge" packaging/console.conf
  copy_manual "$root/usr/share/doc/edge-eeg"
  cp LICENSE "$root/usr/share/doc/edge-eeg/copyright"
  chmod -R u=rwX,go=rX "$root/usr"
  install -D -t "$root/DEBIAN" packaging/debian/{postinst,prerm,postrm}
  echo /etc/edge/console.conf >"$root/DEBIAN/conffiles"
  sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$2/" -e "s/@SIZE@/$(du -sk "$root" | cut -f1)/" packaging/debian/control >"$root/DEBIAN/control"
  dpkg-deb --root-owner-group -Zgzip --build "$root" "$out" >/dev/null
}

umask 022
step "Packing the libraries and the tool"
for project in core/Edge.Core core/Edge.Recordings hardware/Edge.Hardware hardware/Edge.Simulation trainer/Edge.Trainer; do
  dotnet pack "$project" -c Release -o "$out" -v quiet
done

step "Packing the programs"
tarball linux-x64
tarball linux-arm64
deb linux-x64 amd64
deb linux-arm64 arm64
(cd "$out" && sha256sum -- *.nupkg *.tar.gz *.deb >SHA256SUMS && ls -1sh)
