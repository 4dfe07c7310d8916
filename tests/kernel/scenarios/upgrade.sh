# shellcheck shell=bash disable=SC2154 # The unit sets $boot.
# shellcheck source=tests/kernel/guest/console.sh
. /test/guest/console.sh

case $boot in
  1)
    # A user of 1.1, with a changed setting, a live model, and a recording that lost its notes.
    dpkg --install /test/old.deb >/dev/null
    echo '# Changed by hand' >>/etc/edge/console.conf
    systemctl enable --now edge-console
    await is_doing monitor
    add_model
    api PUT device/settings '{"dwell":60,"pins":{"10Hz":17},"resumeLive":true}'
    record P01
    kill -KILL "$(main_process)"
    sleep 1
    await is_doing monitor
    capture old-library api GET library
    go_live

    capture upgrade dpkg --install /test/new.deb
    await is_doing run
    await is_high 17
    capture same-program cmp "/proc/$(host_process)/exe" /usr/bin/edge-host
    capture settings tail -n 1 /etc/edge/console.conf
    capture new-library api GET library
    systemctl reboot
    sleep infinity
    ;;
  2)
    await is_high 17
    capture rebooted api GET status
    capture uinput stat -c '%G %a' /dev/uinput
    sync
    record P02

    # The power goes: nothing more is written, and what Linux had not yet written is lost.
    echo b >/proc/sysrq-trigger
    ;;
  3)
    await is_doing monitor
    capture cut-library api GET library
    cp "/var/lib/edge/recordings/$(cat P02.id).bdf" cut.bdf
    ;;
esac
