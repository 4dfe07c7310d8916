"""Counts the instructions that deciding takes on arm64, while the chip plays the synthetic wearer."""
import json
import struct
from pathlib import Path

from programs import run_program
from results import Results

ARCHITECTURES = ["arm64"]
RECIPES = ["lda", "tangent", "svm-rbf", "wpe-mkl"]
SECONDS = 10

# The wearer blinks. A refused window costs less, so many of them would flatter the count.
MAX_REFUSED = 0.2


def add_files(folder: Path) -> None:
    trained = folder / "trained"
    trained.mkdir()
    recording = trained / "cues.bdf"
    wearer = ["--board", "simulated", "--cues", "baseline:8,multiplication:8,rotation:8", "--fast"]
    run_program("edge-host", "record", *wearer, "--seconds", "96", "-o", recording)
    lines = map(json.loads, run_program("edge-host", "monitor", *wearer, "--seconds", "20", "--seed", "2", "--samples").splitlines())
    nanovolts = [round(1000 * value) for line in lines if line["type"] == "samples" for frame in line["data"] for value in frame]
    (folder / "wave").write_bytes(struct.pack(f"<{len(nanovolts)}i", *nanovolts))
    for recipe in RECIPES:
        run_program("edge-trainer", "train", recording, "--recipe", recipe, "-o", trained / f"{recipe}.edge")


def per_second(results: Results, recipe: str) -> dict[str, tuple[float, float]]:
    """Each thread's instructions and wake-ups."""
    before, after = ([line.rsplit(maxsplit=3) for line in results.text(f"{recipe}.{when}").splitlines()] for when in ("before", "after"))
    return {new[0]: ((int(new[1]) - int(old[1])) / SECONDS, (int(new[3]) - int(old[3])) / SECONDS) for old, new in zip(before, after)}


def test_each_model_keeps_up_within_12_mb(results: Results) -> None:
    results.note("recipe    decisions/s  refused  deciding M/s  reading M/s  wake-ups/s  resident MB  (M: million instructions)")
    for recipe in RECIPES:
        summary = results.clean_summary(recipe)
        times = [line["time"] for line in results.lines(recipe, "decision")]
        refused = summary["badSignal"] / summary["decisions"]
        threads = per_second(results, recipe)
        wake_ups = sum(count for _, count in threads.values())
        results.note(
            f"{recipe:9} {(len(times) - 1) / (times[-1] - times[0]):11.1f} {refused:8.0%} {threads['edge-host'][0] / 1e6:13.2f} "
            f"{threads['acquisition'][0] / 1e6:12.2f} {wake_ups:11.0f} {summary['peakRssBytes'] / 2 ** 20:12.1f}")
        assert summary["lostSamples"] == 0 and refused <= MAX_REFUSED
        assert summary["peakRssBytes"] <= 12 * 2 ** 20
