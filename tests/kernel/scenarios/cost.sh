# shellcheck shell=dash disable=SC2154 # play.sh sets $process.
# The guest runs one instruction a nanosecond, so a thread's time on the processor is its count of instructions, the kernel's included.
threads() {
  for thread in /proc/"$process"/task/*; do
    echo "$(cat "$thread/comm") $(cat "$thread/schedstat")"
  done
}

cat /test/wave >/proc/fakepi_wave
for model in /test/trained/*.edge; do
  name=$(basename "$model" .edge)
  start "$name" edge-host run --board pieeg --model "$model"
  sleep 5
  threads >"$name.before"
  sleep 10
  threads >"$name.after"
  finish TERM
done
