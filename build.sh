#!/usr/bin/env bash
# Builds, tests and packages Edge. Each command gets what it needs, or says what to install.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 MSBUILDTERMINALLOGGER=off
# The compilers finish before profile-guided recompilation would pay, and an idle thread that spins takes a core from a busy one.
export DOTNET_TieredPGO=0 DOTNET_ThreadPool_UnfairSemaphoreSpinLimit=0
# shellcheck source=scripts/tools.sh
source scripts/tools.sh
python=/usr/lib/python3/dist-packages

usage() {
  cat <<'END'
Usage: ./build.sh COMMAND

  demo               Record a synthetic wearer, train, score, and decide live. Needs no data or hardware.
  test [long]        Lint, build for x64 and arm64, and run the tests. 'long' adds the scores on the larger public sets.
  test kernel [SCENARIO…]
                     Run the programs and the .deb on a real Linux kernel, in QEMU. See docs/bench-tests.md.
  test all           The long tests, and then the kernel's, as CI runs them.
  lint [CHECK…]      Check the JavaScript, the scripts and the Python: javascript shell python.
  publish [RUNTIME]  Put the three programs and libedge.so in artifacts/dist/RUNTIME (linux-x64 or linux-arm64),
                     or the trainer alone (win-x64 or osx-arm64).
  bench [SUITE…]     Measure Edge beside its peers: kernel window recipes fit commands host power scale cohort;
                     and, only when named, its scores: accuracy searches control null refusals.
                     EDGE_SETS and EDGE_RECIPES narrow those.
  package            Put the .NET tool, NuGet packages, tarballs, .deb files and laptop trainers in artifacts/packages.

Example: ./build.sh publish linux-arm64
END
}

# test_projects NICENESS NAME…
test_projects() {
  local name status=0
  for name in "${@:2}"; do
    nice -n "$1" dotnet test "artifacts/bin/Edge.$name.Tests/release/Edge.$name.Tests.dll" --filter "$test_filter" || status=$?
  done
  return "$status"
}

test_kernel() {
  [ "$native" = linux-x64 ] || fail "the kernel tests need an x64 machine with Debian 12. They emulate arm64 there."
  need_dotnet
  need "${compilers[@]}" "${cross_compilers[@]}" gcc-12 make git /usr/bin/python3:python3 mmdebstrap mke2fs:e2fsprogs cpio \
    zstd depmod:kmod /usr/lib/x86_64-linux-gnu/libelf.so.1:libelf1 qemu-system-x86_64:qemu-system-x86 qemu-system-aarch64:qemu-system-arm
  tests/kernel/run.py --prepare "$@" &
  local preparing=$!
  RunAnalyzers=false publish linux-x64
  RunAnalyzers=false publish linux-arm64 Host
  wait "$preparing"
  step "Booting the guests"
  tests/kernel/run.py "$@"
}

run_tests() {
  case ${1:-} in
    '') test_filter='Length!=Long' ;;
    long) test_filter='Length!=None' ;;
    kernel) test_kernel "${@:2}"; return ;;
    all) run_tests long; test_kernel; return ;;
    *) fail "test takes 'long', 'kernel', 'all' or nothing, not '$1'." ;;
  esac
  local tools=("${compilers[@]}" chromium espeak-ng oscdump:liblo-tools save2gdf:biosig-tools mosquitto mosquitto_sub:mosquitto-clients
    /usr/bin/time:time openssl zbarimg:zbar-tools "$python/mne:python3-mne")
  [ "$native" != linux-x64 ] || tools+=("${cross_compilers[@]}" qemu-aarch64:qemu-user)
  need_dotnet

  # Root installs during the build. Anyone else is told at once what is missing.
  need "${tools[@]}" &
  local installing=$!
  [ "$(id -u)" = 0 ] || wait "$installing"
  step "Building with the analyzers"
  dotnet build Edge.sln -c Release -v quiet
  wait "$installing"

  # Two lanes keep both cores busy. The solvers' lane takes only the time that the real-time and browser tests leave idle.
  local status=0 log=artifacts/test.log
  step "Publishing, while the libraries are tested"
  test_projects 10 Core Recordings Hardware Training >"$log" &
  local solving=$!
  scripts/lint.sh
  # The build has run the analyzers, so publishing and formatting need not.
  RunAnalyzers=false publish "$native"
  [ "$native" != linux-x64 ] || RunAnalyzers=false publish linux-arm64 Host
  wait "$solving" || status=$?

  step "Testing the programs, and checking the formatting"
  EnableNETAnalyzers=false nice -n 10 dotnet format Edge.sln --verify-no-changes --no-restore &
  local formatting=$!
  test_projects 10 EndToEnd >"$log.more" &
  solving=$!
  test_projects 0 Console Host Trainer >>"$log" || status=$?
  wait "$solving" || status=$?
  wait "$formatting" || { status=$?; echo "The formatting check failed. To mend it, run: dotnet format Edge.sln"; }
  cat "$log.more" >>"$log"
  cat "$log"
  awk -F '[:,] *' '/^(Passed|Failed|Skipped)!/ { failed += $2; passed += $4; skipped += $6 }
    END { printf "%d passed, %d failed, %d skipped\n", passed, failed, skipped }' "$log"
  return "$status"
}

bench() {
  need pgrep:procps /usr/include/libsvm/svm.h:libsvm-dev /usr/bin/time:time \
    "$python"/{mne:python3-mne,sklearn:python3-sklearn,pywt:python3-pywt,pandas:python3-pandas}
  local suite timings=() studies=()
  for suite in "$@"; do
    case $suite in
      accuracy | searches | control | null | refusals) studies+=("$suite") ;;
      *) timings+=("$suite") ;;
    esac
  done
  if [ $# = 0 ] || [ ${#timings[@]} -gt 0 ]; then
    publish "$native"
    step "Publishing the benchmarks"
    dotnet publish tests/Edge.Benchmarks -c Release -r "$native" -o artifacts/bench -v quiet
    artifacts/bench/Edge.Benchmarks "${timings[@]}"
  fi
  [ ${#studies[@]} = 0 ] || dotnet run --project tests/Edge.Benchmarks -c Release -- "${studies[@]}"
}

package() {
  local runtime
  for runtime in linux-x64 linux-arm64 win-x64 osx-arm64; do
    publish "$runtime"
  done
  packaging/package.sh
}

case "${1:-}" in
  demo) publish "$native" Host Trainer; scripts/demo.sh "artifacts/dist/$native" ;;
  test) run_tests "${@:2}" ;;
  lint) scripts/lint.sh "${@:2}" ;;
  publish) publish "${2:-$native}" ;;
  bench) bench "${@:2}" ;;
  package) package ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
