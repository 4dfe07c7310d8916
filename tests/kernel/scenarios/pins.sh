# shellcheck shell=dash
modprobe uinput

# One class, the other, a loose electrode, and the same class again.
start classes edge-host run --board pieeg --model /test/models/flicker.edge --dwell 60 --pin 10Hz=17 --pin 8Hz=27 \
  --key 10Hz=space --key 8Hz=ctrl+c
read_keys classes
await is_high 17
control tone_hz 8
await is_high 27
control off 255
await is_high ''
control off 0
await is_high 27
finish TERM
control tone_hz 10

start commands edge-host run --board pieeg --model /test/models/flicker.edge --key 10Hz=enter --seconds 13
read_keys commands
sleep 5
control tone_hz 8
sleep 4
control tone_hz 10
finish

start panel edge-host monitor --board pieeg --button-pin 6 --led-pin 16 --buzzer-pin 12
sleep 2.5
look waiting
drive 6 0 1 0
sleep 0.3
drive 6 1 0 -1
sleep 2
look good
control off 1
sleep 2
drive 6 0
finish
drive 6 -1
control off 0

start trigger edge-host run --board pieeg --model /test/models/events.edge --trigger-pin 5 --samples --seconds 7 \
  --key target=y --key standard=n
read_keys trigger
sleep 2
for _ in 1 2 3; do
  drive 5 1 0 1 0
  sleep 1.3
done
finish
drive 5 -1

start falling edge-host monitor --board pieeg --trigger-pin 5 --trigger-falling --seconds 2
sleep 1.5
drive 5 0
sleep 0.1
drive 5 -1
finish

echo '{"base": "pieeg", "resetPin": 23, "powerDownPin": 24, "startPin": 22}' >/tmp/wired.json
start wired edge-host monitor --board /tmp/wired.json --seconds 1
sleep 2
look wired-running
finish
