#!/usr/bin/env bash
# Builds, tests and packages Edge. Each command gets what it needs, or says what to install.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 MSBUILDTERMINALLOGGER=off
# shellcheck source=scripts/tools.sh
source scripts/tools.sh

usage() {
  cat <<'END'
Usage: ./build.sh COMMAND

  demo               Record a synthetic wearer, train, score, and decide live. Needs no data or hardware.
  test               Check formatting, build for x64 and arm64, and run every test.
  publish [RUNTIME]  Put the three programs in artifacts/dist/RUNTIME (linux-x64 or linux-arm64).
  bench [SUITE…]     Measure Edge beside its peers: kernel window recipes fit commands host scale.
  package            Put the .NET tool, NuGet packages, tarballs and .deb files in artifacts/packages.

Example: ./build.sh publish linux-arm64
END
}

run_tests() {
  need chromium gcc oscdump:liblo-tools save2gdf:biosig-tools mosquitto mosquitto_sub:mosquitto-clients /usr/bin/time:time
  need_python mne
  publish "$native"
  if [ "$native" = linux-x64 ]; then
    need qemu-aarch64:qemu-user
    publish linux-arm64 Host
  fi
  step "Building with the analyzers"
  dotnet build Edge.sln -c Release -v quiet
  step "Checking the formatting"
  dotnet format Edge.sln --verify-no-changes --no-restore
  step "Testing"
  local status=0 log=artifacts/test.log
  # One project at a time: the real-time and browser tests should not fight the solvers for cores.
  dotnet test Edge.sln -c Release --no-build -m:1 | tee "$log" || status=$?
  awk -F '[:,] *' '/^(Passed|Failed|Skipped)!/ { failed += $2; passed += $4; skipped += $6 }
    END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped }' "$log"
  return "$status"
}

bench() {
  need /usr/include/libsvm/svm.h:libsvm-dev /usr/bin/time:time
  need_python mne sklearn pywt pandas
  publish "$native" Host Trainer
  step "Publishing the benchmarks"
  dotnet publish tests/Edge.Benchmarks -c Release -r "$native" -o artifacts/bench -v quiet
  artifacts/bench/Edge.Benchmarks "$@"
}

case "${1:-}" in
  demo) publish "$native" Host Trainer; scripts/demo.sh "artifacts/dist/$native" ;;
  test) run_tests ;;
  publish) publish "${2:-$native}" ;;
  bench) bench "${@:2}" ;;
  package) publish linux-x64; publish linux-arm64; packaging/package.sh ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
