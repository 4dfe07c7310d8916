#!/usr/bin/env bash
# The whole job on a synthetic wearer, in about one screen. Usage: demo.sh FOLDER-OF-THE-PROGRAMS
set -euo pipefail
PATH=$(realpath "$1"):$PATH
folder=artifacts/demo
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"

show() { printf '$ %s\n' "$*"; }
wearer=(--board simulated --rough --cues "8Hz:6,10Hz:6,12Hz:6,rest:6")

printf '\n== 1. Record a synthetic wearer looking at flickering targets, through hum, movement and lost samples\n'
show edge-host record "${wearer[@]}" -o run1.bdf '   (and three more runs)'
echo file,subject,session,run,label >recordings.csv
for run in 1 2 3 4; do
  edge-host record "${wearer[@]}" --seed "$run" --seconds 120 --fast --json -o "run$run.bdf" </dev/null >/dev/null
  echo "run$run.bdf,synthetic,1,$run," >>recordings.csv
done

printf '\n== 2. Train, and score on each run while it is held out\n'
show edge-trainer train . --false-per-minute 1 -o demo.edge
edge-trainer train . --false-per-minute 1 --progress none -o demo.edge 2>/dev/null

printf '\n== 3. Turn a new run into commands, live (only the lines with a command are shown)\n'
show edge-host run --model demo.edge "${wearer[@]}"
edge-host run --model demo.edge "${wearer[@]}" --seed 5 --seconds 20 --text </dev/null | grep --line-buffered 'command'

printf '\nAll of that signal was synthetic: real EEG is harder. The files are in %s, and the programs in %s.\n' "$folder" "$1"
