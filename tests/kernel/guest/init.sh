#!/bin/busybox sh
# shellcheck shell=dash
# The first process of every guest. The kernel's command line gives it `scenario`, and `boot` where Debian is to be started from the disk.
# shellcheck disable=SC2154
/bin/busybox --install -s /bin
export PATH=/bin
mkdir -p /dev /proc /sys /tmp /debian
mount -t devtmpfs dev /dev
mount -t proc proc /proc
mount -t sysfs sys /sys
modprobe -a virtio_blk evdev fakepi

if [ -z "${boot:-}" ]; then
  chmod 1777 /tmp
  exec sh /test/guest/play.sh "$scenario"
fi

modprobe -a nfit nd_pmem crc32c_generic ext4
until mount -t ext4 /dev/pmem0 /debian 2>/dev/null; do
  sleep 0.1
done
if [ "$boot" = 1 ]; then
  cp -a /test /debian
  cp -a /lib/modules /debian/usr/lib
  cp /test/guest/99-pi.rules /debian/etc/udev/rules.d
  printf '%s\n' spi:x:900: gpio:x:901: >>/debian/etc/group
  cp /test/guest/scenario.service /debian/etc/systemd/system
  ln -s ../scenario.service /debian/etc/systemd/system/multi-user.target.wants
fi
printf 'scenario=%s\nboot=%s\n' "$scenario" "$boot" >/debian/test/environment
exec switch_root /debian /sbin/init
