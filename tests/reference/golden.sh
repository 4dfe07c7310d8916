#!/usr/bin/env bash
# Adds the golden models that are missing, trained on the synthetic wearer, with their decisions. Existing ones are never touched.
# Usage: tests/reference/golden.sh FORMAT-VERSION, after ./build.sh publish
set -euo pipefail
cd "$(dirname "$0")/../.."
PATH=$PWD/artifacts/dist/linux-x64:$PATH
golden=tests/Edge.EndToEnd.Tests/Golden/v$1
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
mkdir -p "$golden"

record() { edge-host record --board simulated --electrodes Fz,C3,Pz,O2 --fast --json "$@" </dev/null >/dev/null; }

# add NAME DATASET OPTION…
add() {
  [ ! -e "$golden/$1.edge" ] || return 0
  edge-trainer train "${@:2}" -o "$golden/$1.edge" >/dev/null 2>&1
  edge-trainer predict "$golden/$1.edge" "$golden/session.bdf" --json | grep '"decision"' >"$golden/$1.jsonl"
}

stimuli=(--stimuli "standard:1,target:1@1")
[ -e "$golden/session.bdf" ] || record "${stimuli[@]}" --seed 9 --seconds 8 --fault dropout@5s -o "$golden/session.bdf"
record --cues baseline:8,multiplication:8,rotation:8 --seconds 96 -o "$work/cues.bdf"
record "${stimuli[@]}" --seconds 150 -o "$work/stimuli.bdf"
echo file,subject,label >"$work/recordings.csv"
for group in control patient; do
  for person in 1 2 3; do
    record "${stimuli[@]}" --wearer "$group$person" --wearer-group "$group" --seconds 60 -o "$work/$group$person.bdf"
    echo "$group$person.bdf,$group$person,$group" >>"$work/recordings.csv"
  done
done

for recipe in $(edge-trainer recipes --json | grep -o '"name":"[^"]*' | cut -d'"' -f4); do
  if edge-trainer recipes "$recipe" | grep -q '"cut": "epochs"'; then
    add "$recipe" "$work/stimuli.bdf" --recipe "$recipe" --budget 8KB
  else
    add "$recipe" "$work/cues.bdf" --recipe "$recipe" --budget 8KB --hop 0.5 --smooth 1
  fi
done
add auto-cohort "$work" --events target
record --stimuli "standard:1,target:1,face:1@1" --seconds 150 -o "$work/three.bdf"
add erp-fusion-three-classes "$work/three.bdf" --recipe erp-fusion
