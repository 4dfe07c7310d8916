# shellcheck shell=bash
# shellcheck source=tests/kernel/guest/console.sh
. /test/guest/console.sh

# after NAME COMMAND…: does that while the pin is high, and looks at the board before systemd has started the console again.
after() {
  go_live
  "${@:2}"
  sleep 0.4
  look "$1"
  systemctl start edge-console
  await is_doing "${resumes:-monitor}"
}

kill_console() { kill -KILL "$(main_process)"; }

kill_host() { kill -KILL "$(host_process)"; }

capture install dpkg --install /test/new.deb
capture installed systemctl is-active edge-console
systemctl enable --now edge-console
await is_doing monitor
capture status api GET status
capture identity ps -L -o user=,comm=,rtprio= -p "$(host_process)"
add_model
api PUT device/settings '{"dwell":60,"pins":{"10Hz":17}}'

resumes=run after host-killed kill_host
after console-killed kill_console
after all-killed systemctl kill --signal=KILL edge-console
after stopped systemctl stop edge-console

record P01
kill_console
sleep 1
await is_doing monitor
capture library api GET library

# Keys need the group, which the package makes and leaves empty.
capture uinput stat -c '%G %a' /dev/uinput
capture groups id -Gn edge
usermod -aG uinput edge
systemctl restart edge-console
await is_doing monitor
api PUT device/settings '{"dwell":60,"pins":{"10Hz":17},"keys":{"10Hz":"space"}}'
api POST device/run "{\"model\":\"$(cat model)\"}"
read_keys service
await is_high 17
capture kind udevadm info --query=property "/dev/input/$(keyboard | cut -d/ -f5)"

capture purge dpkg --purge edge-eeg
capture kept ls /var/lib/edge/recordings
