#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"

publish() {
  local runtime=${1:-linux-x64} project
  local flags=(-c Release -r "$runtime" -o "artifacts/dist/$runtime" --nologo -v quiet)
  [ "$runtime" = linux-arm64 ] && flags+=(-p:ObjCopyName=aarch64-linux-gnu-objcopy)
  for project in firmware-host/Edge.Host firmware-host/Edge.Console trainer/Edge.Trainer; do
    dotnet publish "$project" "${flags[@]}"
  done
}

"$@"
