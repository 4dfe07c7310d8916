#!/usr/bin/env bash
# Adds the golden models that are missing, trained on the synthetic wearer, with their decisions. Existing ones are never touched.
# Usage: tests/reference/golden.sh, after ./build.sh publish
set -euo pipefail
cd "$(dirname "$0")/../.."
PATH=$PWD/artifacts/dist/linux-x64:$PATH
golden=tests/Edge.EndToEnd.Tests/Golden/v2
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
troubles=(--fault hum --fault lost-edge@1.5s --fault lead-off:C3@7s+9s --fault dropout@4.2s+0.2s)
[ -e "$golden/session.bdf" ] || record "${stimuli[@]}" --cues 10Hz:10 --seed 9 --seconds 10 "${troubles[@]}" -o "$golden/session.bdf"
record --cues baseline:8,multiplication:8,rotation:8 --seconds 96 -o "$work/cues.bdf"
record "${stimuli[@]}" --seconds 150 -o "$work/stimuli.bdf"
echo file,subject,label >"$work/recordings.csv"
for group in control patient; do
  for person in 1 2 3 4; do
    record "${stimuli[@]}" --wearer "$group$person" --wearer-group "$group" --seconds 60 -o "$work/$group$person.bdf"
    echo "$group$person.bdf,$group$person,$group" >>"$work/recordings.csv"
  done
done

# A resting cohort, with the blocks that it screens and its groups' spectra.
(
  golden=tests/Edge.EndToEnd.Tests/Golden/v2-1.2/screening
  mkdir -p "$golden" "$work/rest"
  [ -e "$golden/session.bdf" ] || record --cues rotation:3,baseline:7 --seed 9 --seconds 10 -o "$golden/session.bdf"
  echo file,subject,label >"$work/rest/recordings.csv"
  for person in control-{1..4} patient-{1..4}; do
    record --cues rotation:6,baseline:14 --wearer "$person" --wearer-group "${person%-*}" --seconds 40 -o "$work/rest/$person.bdf"
    echo "$person.bdf,$person,${person%-*}" >>"$work/rest/recordings.csv"
  done
  add condition "$work/rest" --recipe lda --hop 0.5 --condition baseline
)

# Flicker has a session of its own, whose markers name its targets.
add_flicker() {
  local golden=tests/Edge.EndToEnd.Tests/Golden/v2-1.2/flicker
  local keys=(--stimuli "8Hz-0,8Hz-180,14Hz-0@1.7")
  mkdir -p "$golden"
  [ -e "$golden/session.bdf" ] || record "${keys[@]}" --seed 9 --seconds 10 --fault dropout@4.6s+0.2s -o "$golden/session.bdf"
  record "${keys[@]}" --seconds 60 -o "$work/keys.bdf"
  record --cues 8Hz:6,14Hz:6 --seconds 96 -o "$work/targets.bdf"
  add templates "$work/keys.bdf" --max-error 0.1
  add without-rest "$work/targets.bdf" --hop 0.5 --channels Pz,O2
  add one-look --flicker 8,14 --channels Pz,O2 --hop 0.5
}
add_flicker

# Each recipe that has none yet.
(
  golden=tests/Edge.EndToEnd.Tests/Golden/v2-1.2/recipes
  mkdir -p "$golden"
  [ -e "$golden/session.bdf" ] || record "${stimuli[@]}" --seed 9 --seconds 10 "${troubles[@]}" -o "$golden/session.bdf"
  for recipe in $(edge-trainer recipes --json | grep -o '"name":"[^"]*' | cut -d'"' -f4); do
    if [ -n "$(find "$golden/../.." -name "$recipe.edge")" ]; then
      continue
    elif edge-trainer recipes "$recipe" | grep -q '"cut": "epochs"'; then
      add "$recipe" "$work/stimuli.bdf" --recipe "$recipe" --budget 8KB
    else
      add "$recipe" "$work/cues.bdf" --recipe "$recipe" --budget 8KB --hop 0.5 --smooth 1
    fi
  done
)

# Each section of the format, and each stage that no recipe above has.
record --cues 8Hz:6,10Hz:6,rest:6 --seconds 108 -o "$work/looks.bdf"
add auto "$work/cues.bdf" --budget 12KB --hop 0.5
add auto-cohort "$work" --events target
add spares "$work/cues.bdf" --recipe lda --hop 0.5 --spare-electrodes 1
add recentred "$work/cues.bdf" --recipe csp-lda --hop 0.5 --recentre 10
add commands "$work/looks.bdf" --hop 0.5 --false-per-minute 5 --best-channels 2
add items "$work/stimuli.bdf" --recipe xdawn --false-per-minute 5 --items 3
add untrained --flicker 8,10 --channels Pz,O2 --hop 0.5
