#!/usr/bin/env bash
# The whole job on a synthetic wearer. Usage: demo.sh FOLDER-OF-THE-PROGRAMS
set -euo pipefail
PATH=$(realpath "$1"):$PATH
folder=artifacts/demo
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"

show() {
  printf '$ %s\n' "$*"
  "$@"
}

printf '\n== 1. Record three runs of a synthetic wearer, through the simulated chip and the real driver\n'
echo file,subject,session,run,label >recordings.csv
for run in 1 2 3; do
  show edge-host record --board simulated --cues baseline:10,multiplication:10,rotation:10 --seed "$run" --seconds 90 --fast --text -o "run$run.bdf"
  echo "run$run.bdf,synthetic,1,$run," >>recordings.csv
done

printf '\n== 2. Train, and score on each run in turn while it is held out\n'
show edge-trainer train . --recipe wpe-mkl -o demo.edge

printf '\n== 3. Decide live on a new run\n'
show edge-host run --model demo.edge --board simulated --cues baseline:5,multiplication:5,rotation:5 --seed 4 --seconds 15 --text </dev/null

printf '\nAll of that signal was synthetic: real EEG is harder. The files are in %s, and the programs in %s.\n' "$folder" "$1"
