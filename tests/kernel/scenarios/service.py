"""The .deb on Debian under systemd: installing, any death of either process, keys, and removing."""
from results import Results

BOOTS = 1
SPACE = 57


def test_installing_starts_nothing(results: Results) -> None:
    assert results.code("install") == 0
    assert results.text("installed.out") == "inactive\n"


def test_the_hardened_service_passes_the_doctor_as_its_own_user(results: Results) -> None:
    report = results.json("status")["device"]["selfTest"]
    assert report["passed"] and not report["simulated"] and not any(check["warning"] for check in report["checks"])
    assert ["edge", "acquisition", "50"] in [line.split() for line in results.text("identity.out").splitlines()]


def test_a_killed_host_is_parked(results: Results) -> None:
    results.assert_safe("host-killed")


def test_a_killed_console_takes_its_host_down_safely(results: Results) -> None:
    results.assert_safe("console-killed")


def test_killing_every_process_at_once_is_safe_too(results: Results) -> None:
    results.assert_safe("all-killed")
    assert results.text("journal.log").count("GPIO 17 is low.") == 1


def test_stopping_the_service_is_safe(results: Results) -> None:
    results.assert_safe("stopped")


def test_a_recording_outlives_a_killed_console_with_its_notes(results: Results) -> None:
    library = results.json("library")
    (run,) = library["recordings"]
    assert (run["completion"], run["trials"], run["classes"]) == ("interrupted", 6, ["tone10", "tone20"])
    assert run["seconds"] >= 12.5 and run["lostSamples"] == 0
    assert [dataset["included"] for dataset in library["datasets"]] == [[run["id"]]]


def test_the_service_presses_keys_once_it_is_put_in_the_group(results: Results) -> None:
    assert results.text("uinput.out") == "uinput 660\n"
    assert sorted(results.text("groups.out").split()) == ["edge", "gpio", "spi"]
    assert "ID_INPUT_KEYBOARD=1" in results.text("kind.out")
    assert [(key.code, key.value) for key in results.keys("service")] == [(SPACE, 1), (SPACE, 0)]


def test_purging_stops_the_service_and_keeps_the_recordings(results: Results) -> None:
    assert results.code("purge") == 0 and ".bdf" in results.text("kept.out")
    results.assert_safe("purge")
