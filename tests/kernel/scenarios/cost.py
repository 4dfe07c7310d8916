"""Counts the instructions that deciding takes on arm64, with models that are trained here on the synthetic wearer."""
from pathlib import Path

from programs import run_program
from results import Results

ARCHITECTURES = ["arm64"]
RECIPES = ["lda", "tangent", "svm-rbf", "wpe-mkl"]
SECONDS = 10


def add_files(folder: Path) -> None:
    trained = folder / "trained"
    trained.mkdir()
    recording = trained / "cues.bdf"
    cues = "baseline:8,multiplication:8,rotation:8"
    run_program("edge-host", "record", "--board", "simulated", "--cues", cues, "--seconds", "96", "--fast", "-o", recording)
    for recipe in RECIPES:
        run_program("edge-trainer", "train", recording, "--recipe", recipe, "-o", trained / f"{recipe}.edge")


def per_second(results: Results, recipe: str) -> dict[str, tuple[float, float]]:
    """Each thread's instructions and wake-ups."""
    before, after = ([line.rsplit(maxsplit=3) for line in results.text(f"{recipe}.{when}").splitlines()] for when in ("before", "after"))
    return {new[0]: ((int(new[1]) - int(old[1])) / SECONDS, (int(new[3]) - int(old[3])) / SECONDS) for old, new in zip(before, after)}


def test_each_model_decides_on_every_window_within_the_hosts_limits(results: Results) -> None:
    results.note("recipe    decisions/s  deciding M/s  reading M/s  wake-ups/s  resident MB  (M: millions of instructions)")
    for recipe in RECIPES:
        summary = results.clean_summary(recipe)
        decisions = results.lines(recipe, "decision")
        threads = per_second(results, recipe)
        wake_ups = sum(count for _, count in threads.values())
        results.note(
            f"{recipe:9} {1 / (decisions[-1]['time'] - decisions[-2]['time']):11.1f} {threads['edge-host'][0] / 1e6:13.2f} "
            f"{threads['acquisition'][0] / 1e6:12.2f} {wake_ups:11.0f} {summary['peakRssBytes'] / 2 ** 20:12.1f}")
        assert summary["lostSamples"] == summary["badSignal"] == 0
        assert summary["peakRssBytes"] <= 12 * 2 ** 20
