"""Boots a guest in QEMU: one emulated processor, no network, and a clock that counts instructions."""
import os
from pathlib import Path

from images import Kernel
from programs import run

# Pi 3 and Zero 2 W have this core, the oldest that Edge supports.
MACHINES = {
    "amd64": ("qemu-system-x86_64 -machine pc,nvdimm=on -cpu Haswell-noTSX", "console=ttyS0 preempt=full tsc=reliable"),
    "arm64": ("qemu-system-aarch64 -machine virt -cpu cortex-a53", "console=ttyAMA0"),
}

# With sleep=off the clock leaps over idle time, so nothing in the guest depends on how busy this machine is.
COMMON = "-accel tcg -icount shift=0,sleep=off -smp 1 -nodefaults -display none -nic none -no-reboot -rtc base=2030-01-01,clock=vm"
KERNEL_OPTIONS = "quiet panic=-1 oops=panic nokaslr mitigations=off cryptomgr.notests init_on_alloc=0 systemd.show_status=0"

# Nobody logs in, and there is nothing to download.
KERNEL_OPTIONS += " systemd.mask=getty.target systemd.mask=apt-daily.timer systemd.mask=apt-daily-upgrade.timer"

RESULTS_BYTES = 64 << 20

# Only for a guest that hangs.
PATIENCE = "40m"


def boot(kernel: Kernel, initramfs: Path, variables: str, disk: Path | None = None) -> None:
    """Runs until the guest reboots. Its console and its results go beside the initramfs."""
    folder = initramfs.parent
    machine, options = MACHINES[kernel.architecture]
    results = folder / "results.tar"
    results.touch()
    os.truncate(results, RESULTS_BYTES)
    command = [
        "timeout", "--foreground", PATIENCE, *machine.split(), *COMMON.split(),
        "-kernel", str(kernel.image), "-initrd", initramfs.name, "-append", f"{KERNEL_OPTIONS} {options} {variables}",
        "-chardev", "file,id=console,path=console.log,append=on", "-serial", "chardev:console",
        "-drive", f"file={results.name},format=raw,if=virtio,cache=unsafe"]
    if disk is None:
        command += ["-m", "256M"]
    else:
        # The disk is persistent memory. The guest never waits for that, and its clock would leap through any wait.
        command += [
            "-m", "1G,slots=1,maxmem=4G", "-device", "nvdimm,memdev=disk",
            "-object", f"memory-backend-file,id=disk,share=on,mem-path={disk.name},size={disk.stat().st_size}"]
    run(*command, folder=folder)
