#!/usr/bin/python3
"""Runs the published programs on a real Linux kernel, in QEMU. `./build.sh test kernel` publishes them first.

A scenario is two files in scenarios/: NAME.sh acts in the guest, and the test_ functions of NAME.py judge what it left. That file may set
ARCHITECTURES; BOOTS, to run the .deb on Debian with systemd; NEEDS_RELEASE, to get 1.1's package; and add_files(folder).
"""
import argparse
import importlib
import reprlib
import shutil
import subprocess
import sys
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from images import Kernel, add_tests, archive
from machine import boot
from programs import CACHE, HERE, RUNTIMES, WORK, run
from results import Results

# The longest first, so that the guests end together.
NAMES = ["upgrade", "service", "samples", "faults", "pins", "doctor", "cost"]
GUESTS_AT_ONCE = 2
RELEASE_COMMIT = "148607a"


class Scenario:
    def __init__(self, name: str, architecture: str) -> None:
        self.name = name
        self.architecture = architecture
        self.title = f"{name}-{architecture}"
        self.folder = WORK / self.title
        self.module = importlib.import_module(f"scenarios.{name}")
        self.boots: int = getattr(self.module, "BOOTS", 0)
        self.needs_release: bool = getattr(self.module, "NEEDS_RELEASE", False)
        self.exists = architecture in getattr(self.module, "ARCHITECTURES", ["amd64"] if self.boots else RUNTIMES)

    def play(self, kernel: Kernel) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        files, initramfs, disk = self.folder / "files", self.folder / "initramfs", self.folder / "disk.img"
        add_tests(kernel, files)
        if hasattr(self.module, "add_files"):
            self.module.add_files(files / "test")
        if self.needs_release:
            shutil.copy(CACHE / RELEASE_COMMIT / "edge.deb", files / "test/old.deb")
        if self.boots:
            run("env", "EDGE_DEB_COMPRESSION=none", "packaging/package.sh", "linux-x64", files / "test/new.deb")
            run("cp", "--sparse=always", CACHE / "debian/disk.img", disk)

        root = archive(kernel.root)
        initramfs.write_bytes(root + archive(files))
        shutil.rmtree(files)
        if not self.boots:
            boot(kernel, initramfs, f"scenario={self.name}")
        for number in range(1, self.boots + 1):
            boot(kernel, initramfs, f"scenario={self.name} boot={number}", disk)
            initramfs.write_bytes(root)
            if self.unpack_results():
                break
        self.unpack_results()
        for large in initramfs, disk, self.folder / "results.tar":
            large.unlink(missing_ok=True)

    def unpack_results(self) -> bool:
        """Says whether there are any. A guest hands them out when its script has ended, or failed."""
        folder = self.folder / "results"
        folder.mkdir(exist_ok=True)
        run("tar", "--extract", "--touch", "--no-same-owner", "--file", self.folder / "results.tar", folder=folder)
        return any(folder.iterdir())

    def judge(self, kernel: Kernel) -> list[bool]:
        began = time.monotonic()
        results = Results(self.folder / "results")
        tests = {name.removeprefix("test_"): test for name, test in vars(self.module).items() if name.startswith("test_")}
        lines, verdicts = [], []
        for name, test in ({"the_guest_runs_its_script_to_the_end": lambda _: self.play_to_end(kernel)} | tests).items():
            try:
                test(results)
                verdicts.append(True)
                lines.append(f"  ok    {name.replace('_', ' ')}")
            except Exception as failure:
                verdicts.append(False)
                lines += [f"  FAIL  {name.replace('_', ' ')}", *(f"        {line}" for line in explain(failure))]
        notes = [f"        {note}" for note in results.notes]
        print(f"{self.title} ({time.monotonic() - began:.0f} s)", *lines, *notes, sep="\n", flush=True)
        return verdicts

    def play_to_end(self, kernel: Kernel) -> None:
        self.play(kernel)
        if not (self.folder / "results/finished").exists():
            raise RuntimeError(f"Its console ends with:\n{(self.folder / 'console.log').read_text(errors='replace')[-2000:]}")


def explain(failure: Exception) -> list[str]:
    """The failure, and for an assertion its line and the values that it saw."""
    lines = f"{type(failure).__name__}: {failure}".splitlines()
    if isinstance(failure, AssertionError):
        brief = reprlib.Repr()
        brief.maxdict = brief.maxlist = 12
        for frame, _ in list(traceback.walk_tb(failure.__traceback__))[1:]:
            place = traceback.extract_stack(frame, limit=1)[0]
            lines.append(f"{Path(place.filename).name}:{place.lineno}: {place.line}")
            lines += [f"  {name} = {brief.repr(value)[:400]}" for name, value in frame.f_locals.items() if not isinstance(value, Results)]
    return lines


def choose(parser: argparse.ArgumentParser, wanted: list[str]) -> list[Scenario]:
    known = [scenario for name in NAMES for architecture in RUNTIMES if (scenario := Scenario(name, architecture)).exists]
    for word in wanted:
        if not any(word in (scenario.name, scenario.architecture, scenario.title) for scenario in known):
            parser.error(f"there is no scenario '{word}'. Choose among {', '.join(scenario.title for scenario in known)}.")
    return [scenario for scenario in known if not wanted or {scenario.name, scenario.architecture, scenario.title} & set(wanted)]


def has_release() -> bool:
    """A shallow clone or an unpacked archive lacks the last release's sources."""
    return subprocess.run(["git", "cat-file", "-e", RELEASE_COMMIT], cwd=HERE, capture_output=True, check=False).returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("scenarios", nargs="*", help="such as pins, arm64 or pins-arm64 [default: all]")
    parser.add_argument("--prepare", action="store_true", help="only download and build what they need")
    arguments = parser.parse_args()
    chosen = choose(parser, arguments.scenarios)
    skipped = [scenario for scenario in chosen if scenario.needs_release and not has_release()]
    scenarios = [scenario for scenario in chosen if scenario not in skipped]
    kernels = sorted({scenario.architecture for scenario in scenarios})
    debian = ["debian"] if any(scenario.boots for scenario in scenarios) else []
    release = [RELEASE_COMMIT] if any(scenario.needs_release for scenario in scenarios) else []
    if subprocess.call([HERE / "prepare.sh", CACHE, *kernels, *debian, *release]) != 0:
        return 2
    if arguments.prepare:
        return 0

    with ThreadPoolExecutor(GUESTS_AT_ONCE) as pool:
        built = {architecture: Kernel(architecture) for architecture in kernels}
        list(pool.map(Kernel.build, built.values()))
        judged = pool.map(Scenario.judge, scenarios, [built[scenario.architecture] for scenario in scenarios])
        verdicts = [verdict for each in judged for verdict in each]
    if not all(verdicts):
        print(f"Each guest's console and results are in {WORK}.")
    for scenario in skipped:
        print(f"Skipped {scenario.title}: it builds commit {RELEASE_COMMIT}, which this checkout lacks. Run: git fetch --unshallow")
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed, {len(skipped)} skipped")
    return 0 if verdicts and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
