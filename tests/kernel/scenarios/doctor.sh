# shellcheck shell=dash
capture root edge-host doctor --board pieeg --json
capture two-chips edge-host doctor --board pieeg-16 --json
capture impedance edge-host impedance --board pieeg --json
capture wrong-pin edge-host monitor --board ti-evm

# A user who follows the Pi's set-up, step by step.
echo 'pi:x:1000:1000::/tmp:/bin/sh' >/etc/passwd
printf '%s\n' pi:x:1000: spi:x:900: gpio:x:901: >/etc/group
chgrp spi /dev/spidev*
chgrp gpio /dev/gpiochip*
chmod 660 /dev/spidev* /dev/gpiochip*
capture no-groups su pi -c 'edge-host doctor --board pieeg --json'

printf '%s\n' pi:x:1000: spi:x:900:pi gpio:x:901:pi >/etc/group
capture no-limits su pi -c 'edge-host doctor --board pieeg --json'
modprobe uinput
capture no-keyboard su pi -c 'edge-host run --model /test/models/flicker.edge --board pieeg --key 10Hz=a'

# shellcheck disable=SC3045 # BusyBox has these limits.
ulimit -r 50 && ulimit -l unlimited
capture user su pi -c 'edge-host record --board pieeg --seconds 3 -o /tmp/user.bdf'
