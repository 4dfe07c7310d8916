"""A host that is killed, and a bus, a pin or a controller that fails."""
from results import Results

SPACE = 57


def test_a_killed_host_leaves_no_pin_high_and_no_current(results: Results) -> None:
    assert (results.code("killed"), results.code("crashed"), results.code("killed-meter")) == (137, 134, 137)
    for name in "after-kill", "after-crash", "after-meter":
        results.assert_safe(name)


def test_a_killed_hosts_key_is_released(results: Results) -> None:
    assert [(key.code, key.value) for key in results.keys("killed")] == [(SPACE, 1), (SPACE, 0)]


def test_with_the_watcher_dead_too_park_or_strict_gpiod_lowers_the_pin(results: Results) -> None:
    assert results.board("orphaned")["high"] == [17] and not results.board("orphaned")["chips"][0]["parked"]
    assert results.code("by-hand") == 0
    results.assert_safe("by-hand")
    assert results.board("strict")["high"] == []


def test_a_failed_transfer_is_recovered_from_like_a_brown_out(results: Results) -> None:
    summary = results.clean_summary("spi-error")
    assert results.faults("spi-error") == ["spi-error", "recovered", "brown-out", "recovered"]
    assert summary["resets"] == 2 and summary["samples"] + summary["lostSamples"] == 1250 and summary["lostSamples"] < 250
    results.assert_safe("spi-error")


def test_a_channel_that_is_still_flat_after_a_gap_is_not_called_restored(results: Results) -> None:
    results.clean_summary("flat")
    times = {line["fault"]: line["time"] for line in results.lines("flat", "fault")}
    assert results.faults("flat") == ["flat", "spi-error", "id-retried", "recovered", "contact-restored"]
    assert times["recovered"] - times["spi-error"] > 1 and times["contact-restored"] > 6


def test_a_bus_that_never_works_is_named(results: Results) -> None:
    results.assert_refused("dead-bus", "SPI transfers fail (Connection timed out)")


def test_only_the_busy_pin_is_blamed(results: Results) -> None:
    results.assert_refused("busy", "GPIO 27 of /dev/gpiochip")
    results.assert_refused("busy", "another edge-host")


def test_a_controller_that_vanishes_ends_the_session_with_its_summary(results: Results) -> None:
    for name, cause in ("no-gpio", "stopped working"), ("no-spi", "its driver has gone"):
        assert results.summary(name)["decisions"] > 0
        results.assert_refused(name, cause)
    assert results.board("no-gpio")["chips"][0]["parked"] and results.board("no-spi")["high"] == []
