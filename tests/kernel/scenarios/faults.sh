# shellcheck shell=dash disable=SC2154 # play.sh sets $process.
# live NAME [OPTION…]: decides until a class pin is high.
live() {
  local name=$1
  shift
  start "$name" edge-host run --board pieeg --model /test/models/flicker.edge --dwell 60 --pin 10Hz=17 "$@"
  await grep -q '"output":"10Hz"' "$name.out"
}

# rebind DRIVER: takes a controller away from the running host, and puts it back after the host has ended.
rebind() {
  echo "$1" >"/sys/bus/platform/drivers/$1/unbind"
  finish
  echo "$1" >"/sys/bus/platform/drivers/$1/bind"
}

kill_watcher() { kill -KILL "$(tr -d ' ' <"/proc/$process/task/$process/children")"; }

modprobe uinput
start killed edge-host run --board pieeg --model /test/models/flicker.edge --dwell 60 --pin 10Hz=17 --led-pin 16 --key 10Hz=space
read_keys killed
await is_high 16,17
killall -KILL edge-host
finish
sleep 0.2
look after-kill

live crashed
finish ABRT
sleep 0.2
look after-crash

start killed-meter edge-host impedance --board pieeg
sleep 1
finish KILL
sleep 0.2
look after-meter

# With its watcher dead too, only the kernel or a person can help.
live orphaned
kill_watcher
finish KILL
capture by-hand edge-host park --board pieeg --pin 17

start spi-error edge-host monitor --board pieeg --seconds 5
sleep 2
control failing_transfers 1
sleep 1.5
echo brown-out >/proc/fakepi
finish

control flat 2
start flat edge-host monitor --board pieeg --seconds 8
sleep 2
control failing_transfers 80
sleep 4
control flat 0
finish

control failing_transfers 1000
capture dead-bus edge-host monitor --board pieeg
control failing_transfers 0

start holder edge-host monitor --board simulated --led-pin 27
sleep 1
capture busy edge-host run --board pieeg --model /test/models/flicker.edge --dwell 60 --pin 10Hz=17 --pin 8Hz=27
finish TERM

live no-gpio --record /tmp/no-gpio.bdf
rebind fakepi-gpio
live no-spi
rebind fakepi-spi

control strict_gpiod 1
live strict
kill_watcher
finish KILL
