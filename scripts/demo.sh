#!/usr/bin/env bash
# A synthetic wearer calibrates a keyboard and types on it, in about one screen. Usage: demo.sh FOLDER-OF-THE-PROGRAMS
set -euo pipefail
PATH=$(realpath "$1"):$PATH
folder=artifacts/demo
rm -rf "$folder"
mkdir -p "$folder"
cd "$folder"

show() { printf '$ %s\n' "$*"; }

# Each key is a class that names its flicker, as in "h 15Hz-0": eight frequencies at four phases.
keys=({a..z} space stop question undo speak pause)
declare -A class_of
for place in "${!keys[@]}"; do
  class_of[${keys[place]}]="${keys[place]} $((8 + place % 8))Hz-$((90 * (place / 8)))"
done

# cues KEY…: a look of 1.7 s at each. Anything that is no key is a look away.
cues() {
  local key list=
  for key in "$@"; do
    list+="${class_of[$key]:-$key}:1.7,"
  done
  echo "${list%,}"
}

printf '\n== 1. Calibrate: a synthetic wearer looks at each of 32 flickering keys, twice in each of three runs\n'
show "edge-host record --board simulated --cues '$(cues a h o),…' -o run1.bdf"
echo file,subject,session,run,label >recordings.csv
for run in 1 2 3; do
  # An odd stride visits every key, in another order for each run.
  order=()
  for place in "${!keys[@]}"; do
    order+=("${keys[place * (4 * run + 3) % ${#keys[@]}]}")
  done
  edge-host record --board simulated --cues "$(cues "${order[@]}")" --seed "$run" --seconds 108.8 --fast --json -o "run$run.bdf" </dev/null >/dev/null
  echo "run$run.bdf,synthetic,1,$run," >>recordings.csv
done

printf '\n== 2. Train, and score each run while it is held out\n'
training=(edge-trainer train . --window 1.2 --max-error 0.1 -o demo.edge)
show "${training[@]}"
# The line that lists all 32 classes is left out.
"${training[@]}" --progress none 2>/dev/null | grep -v '^Wrote'

printf '\n== 3. Type, live. The wearer slips, mends it, and looks away twice. The decoder is told only when each flicker starts.\n'
looks=(h e l l p undo trigger trigger o)
show "edge-host run --model demo.edge --board simulated --cues '$(cues h e),…'"
text=
while read -r line; do
  [[ $line = *'"type":"decision"'* ]] || continue
  key='(none)'
  if [[ $line =~ \"command\":\"([a-z]+) ]]; then
    key=${BASH_REMATCH[1]}
    case $key in
      undo) text=${text%?} ;;
      ?) text+=$key ;;
    esac
  fi
  printf '  key: %-7s text: %s\n' "$key" "$text"
done < <(edge-host run --model demo.edge --board simulated --cues "$(cues "${looks[@]}")" --seed 4 --seconds 15.2 --json </dev/null)

cat <<END

All of that signal was synthetic: real EEG is harder, and no person has yet typed with Edge live. The files are in $folder.
To see the keyboard and hear it speak: ./build.sh publish && $1/edge-console --board simulated
END
