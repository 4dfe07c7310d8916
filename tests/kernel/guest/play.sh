# shellcheck shell=dash
# Plays a scenario's script in /results, hands that folder out through the virtio disk, and turns the machine off. It also holds the
# steps that scenarios share. A guest's clock counts instructions, so a `sleep` here means the same on any machine, however busy.

# capture NAME COMMAND…: keeps a command's output, errors and exit code, and the board's state after it.
capture() {
  local name=$1 code=0
  shift
  "$@" >"$name.out" 2>"$name.err" </dev/null || code=$?
  echo "$code" >"$name.code"
  look "$name"
}

# start NAME COMMAND…: the same in the background, until `finish`. $process is its id.
start() {
  started=$1
  shift
  echo forget >/proc/fakepi
  "$@" >"$started.out" 2>"$started.err" </dev/null &
  process=$!
}

# finish [SIGNAL]
finish() {
  local code=0
  [ $# = 0 ] || kill "-$1" "$process"
  wait "$process" || code=$?
  echo "$code" >"$started.code"
  look "$started"
}

look() { cat /proc/fakepi >"$1.board"; }

# control PARAMETER VALUE…
control() {
  while [ $# -gt 0 ]; do
    echo "$2" >"/sys/module/fakepi/parameters/$1"
    shift 2
  done
}

# drive PIN LEVEL…
drive() {
  local pin=$1 level
  shift
  for level in "$@"; do
    echo "$pin $level" >/proc/fakepi
  done
}

# await COMMAND…: tries it for a minute.
await() {
  local tries=0
  until "$@" >/dev/null 2>&1; do
    tries=$((tries + 1))
    [ $tries -lt 240 ] || { echo "Waited in vain for: $*"; return 1; }
    sleep 0.25
  done
}

# is_high PINS: whether just these are, as in 16,17.
is_high() {
  local line
  { read -r line && read -r line; } </proc/fakepi
  [ "$line" = "\"high\":[$1]," ]
}

keyboard() { grep -l 'Edge EEG keyboard' /sys/class/input/event*/device/name; }

# read_keys NAME: keeps what a program would read from Edge's keyboard, for as long as that exists.
read_keys() {
  await keyboard
  cat "/dev/input/$(keyboard | cut -d/ -f5)" >"$1.keys" 2>/dev/null &
}

mkdir -p /results
cd /results || exit
(
  set -e
  # shellcheck source=/dev/null
  . "/test/scenarios/$1.sh"
  touch finished
)
dmesg >kernel.log
[ -z "${boot:-}" ] || journalctl --no-pager >journal.log
tar -cf /dev/vda .
sync
echo b >/proc/sysrq-trigger
