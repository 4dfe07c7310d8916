"""Where things are, and running programs on this machine."""
import os
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
WORK = ROOT / "artifacts/kernel"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "edge/kernel-tests"
RUNTIMES = {"amd64": "linux-x64", "arm64": "linux-arm64"}


def run(*command: str | Path, folder: Path = ROOT, given: bytes = b"") -> bytes:
    """Gives a command's output, or raises an error that holds all that it printed."""
    environment = os.environ | {"PATH": f"{os.environ['PATH']}:/usr/sbin"}
    done = subprocess.run(command, cwd=folder, input=given, env=environment, capture_output=True)
    if done.returncode != 0:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{(done.stdout + done.stderr).decode(errors='replace')[-4000:]}")
    return done.stdout


def published(name: str, architecture: str = "amd64") -> Path:
    return ROOT / "artifacts/dist" / RUNTIMES[architecture] / name


def run_program(name: str, *arguments: str | Path) -> bytes:
    return run(published(name), *arguments)
