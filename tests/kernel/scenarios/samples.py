"""Every frame that the host delivers is whole and has the chip's own number, even when interrupts come late."""
from results import Results

CLOCK_ERROR = 1500e-6


def assert_stream(results: Results, name: str, length: int, max_lost_share: float = 0) -> None:
    summary = results.clean_summary(name)
    frames = results.counted_frames(name)
    wrong = {index: numbers for index, numbers in frames.items() if numbers[:8] != [index] * 8}
    assert not wrong
    assert len(frames) == summary["samples"] == length - summary["lostSamples"]
    assert summary["lostSamples"] <= max_lost_share * length
    results.assert_safe(name)


def test_no_sample_is_lost_from_250_to_8000_hz(results: Results) -> None:
    for rate, seconds in (250, 6), (2000, 2), (8000, 0.5):
        assert_stream(results, str(rate), int(rate * seconds))
        assert abs(results.summary(str(rate))["measuredRate"] / rate - 1 - CLOCK_ERROR) < 50e-6


def test_a_slow_clock_is_measured_and_loses_nothing(results: Results) -> None:
    assert_stream(results, "slow-clock", 3000)
    assert abs(results.summary("slow-clock")["measuredRate"] - 976) < 0.05
    assert "clock-error" in results.faults("slow-clock")


def test_two_chips_are_paired_within_a_sample(results: Results) -> None:
    assert_stream(results, "two-chips", 3000)
    frames = results.counted_frames("two-chips")
    assert all(numbers[8:] == [numbers[8]] * 8 and abs(numbers[8] - index * (1 + 400e-6)) < 1 for index, numbers in frames.items())
    assert results.summary("two-chips")["clockSlips"] == 1


def test_slightly_late_interrupts_cost_nothing(results: Results) -> None:
    assert_stream(results, "slightly-late", 1500)


def test_late_interrupts_give_gaps_and_never_a_wrong_frame(results: Results) -> None:
    for name, length, max_lost_share in ("late-250", 4000, 0.01), ("late-2000", 8000, 0.015), ("very-late", 3000, 0.2):
        assert_stream(results, name, length, max_lost_share)
        assert "late-edge" in results.faults(name)
