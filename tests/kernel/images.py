"""Makes what a guest boots from: the kernel, the module, and a root in memory."""
import lzma
import re
import shutil
import struct
from pathlib import Path

from programs import CACHE, HERE, ROOT, WORK, published, run

MODULES = ["virtio_blk", "evdev", "uinput", "nfit", "nd_pmem", "ext4", "crc32c_generic"]
GOLDEN = ROOT / "tests/Edge.EndToEnd.Tests/Golden"
MODELS = {"flicker": "v2/untrained", "events": "v1/erp-vote"}


class Kernel:
    """Debian's kernel for one architecture, with the module built for it."""

    def __init__(self, architecture: str) -> None:
        self.architecture = architecture
        self.version = (CACHE / architecture / "version").read_text().strip()
        self.unpacked = CACHE / architecture / "linux"
        self.folder = WORK / architecture
        self.image = self.folder / "linux"
        self.root = self.folder / "root"

    def build(self) -> None:
        shutil.rmtree(self.root, ignore_errors=True)
        unwanted = shutil.ignore_patterns("share", "gconv")
        shutil.copytree(CACHE / self.architecture / "root", self.root, symlinks=True, ignore=unwanted)
        shutil.copy(HERE / "guest/init.sh", self.root / "init")
        (self.root / "init").chmod(0o755)
        self.image.write_bytes(self.uncompressed_image())
        modules = self.root / "lib/modules" / self.version
        modules.mkdir(parents=True)
        self.copy_modules(modules)
        shutil.copy(self.build_module(), modules)
        run("depmod", "--basedir", self.root, self.version)

    def uncompressed_image(self) -> bytes:
        """An emulated processor would take seconds to unpack it. The offsets are those of Linux's x86 boot protocol."""
        image = (self.unpacked / f"boot/vmlinuz-{self.version}").read_bytes()
        if self.architecture == "arm64":
            return image
        offset, length = struct.unpack_from("<II", image, 0x248)
        start = (image[0x1F1] + 1) * 512 + offset
        size_bytes = 4
        return run("zstd", "--decompress", given=image[start:start + length - size_bytes])

    def copy_modules(self, destination: Path) -> None:
        """Copies the modules that the guests need, with those that they depend on."""
        source = self.unpacked / "lib/modules" / self.version
        files = {path.name.removesuffix(".ko.xz").replace("-", "_"): path for path in source.rglob("*.ko.xz")}
        wanted = list(MODULES)
        while wanted:
            name = wanted.pop().replace("-", "_")
            code = lzma.decompress(files[name].read_bytes())
            (destination / f"{name}.ko").write_bytes(code)
            wanted += [other for found in re.findall(rb"\0depends=([^\0]+)", code) for other in found.decode().split(",")]
        for listing in source.glob("modules.*"):
            shutil.copy(listing, destination)

    def build_module(self) -> Path:
        folder = self.folder / "module"
        shutil.copytree(HERE / "module", folder, dirs_exist_ok=True)
        headers = self.unpacked / f"usr/src/linux-headers-{self.version}"
        run("make", "-C", headers, f"M={folder}", "CONFIG_DEBUG_INFO_BTF_MODULES=", "modules")
        return folder / "fakepi.ko"


def add_tests(kernel: Kernel, folder: Path) -> None:
    """Puts the host, the scripts and the models in a folder that is laid over the kernel's root."""
    (folder / "bin").mkdir(parents=True)
    shutil.copy(published("edge-host", kernel.architecture), folder / "bin")
    for part in "guest", "scenarios":
        shutil.copytree(HERE / part, folder / "test" / part)
    (folder / "test/models").mkdir()
    for name, golden in MODELS.items():
        shutil.copy(GOLDEN / f"{golden}.edge", folder / f"test/models/{name}.edge")


def archive(folder: Path) -> bytes:
    """The folder as an initramfs, which anyone may read. Linux unpacks several that follow each other."""
    run("chmod", "-R", "a+rX", folder)
    names = "".join(f"{path.relative_to(folder)}\n" for path in sorted(folder.rglob("*")))
    return run("cpio", "--create", "--format=newc", "--owner=0:0", folder=folder, given=names.encode())
