#!/usr/bin/env bash
# The two long runs of docs/bench-tests.md, on the published programs and the synthetic wearer. Needs jq.
#   tests/soak.sh days [DAYS]          simulated days (7), recording, with faults: no allocation, flat memory
#   tests/soak.sh latency [MINUTES]    real minutes (10) beside a busy core: lost samples and latency
set -euo pipefail
programs=${EDGE_PROGRAMS:-$(dirname "$0")/../artifacts/dist/linux-$([ "$(uname -m)" = aarch64 ] && echo arm64 || echo x64)}
work=$(mktemp -d)
background=
trap '[ -z "$background" ] || kill "$background" 2>/dev/null; rm -rf "$work"' EXIT

train() {
  echo file,subject,session,run,label >"$work/recordings.csv"
  for run in 1 2 3; do
    "$programs/edge-host" record --board simulated --rough --fast --seed "1$run" --seconds 100 -o "$work/$run.bdf" \
      --cues baseline:10,multiplication:10,letter:10,rotation:10,counting:10 </dev/null >/dev/null
    echo "$run.bdf,synthetic,1,$run," >>"$work/recordings.csv"
  done
  "$programs/edge-trainer" train "$work" -o "$work/model.edge" >/dev/null
  run=("$programs/edge-host" run --model "$work/model.edge" --board simulated --record "$work/session.bdf" --json)
}

days() {
  local fault faults=() sizes=() size
  for fault in clock:+1% lost-edge@10s/61s late-read@20s/127s torn-frame@30s/191s dropout@40s/601s brown-out@50s/907s hang@60s/1201s \
    miso-low@70s/1499s miso-high@80s/1801s bad-id@90s/2003s dropped-write@90s/2503s lead-off:O1@100s+5s/701s bias-off@110s+3s/3001s \
    reference-off@120s+3s/3301s mains:C3@130s+4s/1103s flat:P4@140s+2s/1303s \
    loose-reference@150s+5s/2203s near-rail:Pz@160s+3s/2707s; do
    faults+=(--fault "$fault")
  done
  "${run[@]}" --rough --fast --seconds $((${1:-7} * 86400)) "${faults[@]}" </dev/null >"$work/lines" &
  background=$!
  while sleep 10 && size=$(awk '/^VmRSS/ { print $2 }' "/proc/$background/status" 2>/dev/null) && [ -n "$size" ]; do
    sizes+=("$size")
  done
  wait "$background"
  background=
  grep '"type":"fault"' "$work/lines" | jq -r .fault | sort | uniq -c
  tail -n 1 "$work/lines" | jq .
  echo "Resident KB, every 10 s of the wall clock: ${sizes[*]:-}"
  tail -n 1 "$work/lines" |
    jq -e '.allocatedBytes == 0 and .collections == 0 and .protocolViolations == 0 and .unrecordedSamples == 0' >/dev/null

  # Code is paged in as each fault first occurs; after that, nothing may grow.
  [ "${#sizes[@]}" -lt 4 ] || [ $((sizes[-2] - sizes[1])) -le 256 ]
}

latency() {
  sh -c 'while :; do :; done' &
  background=$!
  "${run[@]}" --strict-timing --seconds $((${1:-10} * 60)) </dev/null | tail -n 1 | jq .
  echo "Load average: $(cut -d ' ' -f 1-3 /proc/loadavg)"
}

case ${1:-} in
  days | latency)
    train
    "$@"
    ;;
  *) sed -n '2,4s/^# //p' "$0" >&2 && exit 2 ;;
esac
