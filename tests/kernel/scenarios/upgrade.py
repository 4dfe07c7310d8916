"""From the 1.1 package to this one while a model is live, then a reboot, then a power cut in mid-recording."""
from programs import run_program
from results import Json, Results

BOOTS = 3
NEEDS_RELEASE = True

# The host syncs its file every five seconds, and writes it half a second at a time.
MAX_LOST_SECONDS = 5.5


def run_of(results: Results, name: str, participant: str) -> Json:
    (run,) = (run for run in results.json(name)["recordings"] if run["participant"] == participant)
    return dict(run)


def test_the_upgrade_restarts_the_service_with_its_settings_and_model(results: Results) -> None:
    assert (results.code("upgrade"), results.code("same-program")) == (0, 0)
    assert results.text("settings.out") == "# Changed by hand\n"
    assert results.board("same-program")["high"] == [17]
    assert [model["id"] for model in results.json("new-library")["models"]] == results.text("model").split()


def test_the_upgrade_mends_a_recording_that_lost_its_notes(results: Results) -> None:
    old, new = run_of(results, "old-library", "P01"), run_of(results, "new-library", "P01")
    assert (old["seconds"], old["trials"]) == (0, 0)
    assert new["seconds"] >= 12 and new["trials"] == 6


def test_the_model_is_live_again_after_a_reboot(results: Results) -> None:
    device = results.json("rebooted")["device"]
    assert (device["activity"], device["model"], device["restarts"]) == ("run", results.text("model").strip(), 0)
    assert results.text("uinput.out") == "uinput 660\n"


def test_a_power_cut_leaves_a_recording_that_can_be_trained_on(results: Results) -> None:
    run = run_of(results, "cut-library", "P02")
    assert run["completion"] == "interrupted" and run["seconds"] >= 13 - MAX_LOST_SECONDS and run["trials"] >= 4
    assert [run["id"]] in [dataset["included"] for dataset in results.json("cut-library")["datasets"]]
    model = results.folder / "cut.edge"
    options = ["--events", ",".join(run["classes"]), "--recipe", "lda", "--window", "0.5", "--hop", "0.1"]
    run_program("edge-trainer", "train", results.folder / "cut.bdf", *options, "-o", model)
    assert model.exists()
