"""Every pin that the host drives or reads, and its keys as another program reads them."""
from results import Results

SPACE, CTRL, C, ENTER, Y, N = 57, 29, 46, 28, 21, 49
LED, BUZZER, TRIGGER = 16, 12, 5
RATE = 250

# A decision's time is that of the signal, which the model's resampler delays by up to so many samples.
FILTER_DELAY = 10


def test_class_pins_follow_the_decisions(results: Results) -> None:
    results.clean_summary("classes")
    changes = results.changes("classes", 17, 27)
    assert [(change["pin"], change["level"]) for change in changes] == [(17, 1), (17, 0), (27, 1), (27, 0), (27, 1), (27, 0)]
    first = next(line for line in results.lines("classes", "decision") if line["output"] == "10Hz")
    assert 0 <= changes[0]["sample"] - first["time"] * RATE <= FILTER_DELAY and first["latencyMs"] < 1
    results.assert_safe("classes")


def test_keys_are_held_with_their_class_and_released_at_the_end(results: Results) -> None:
    chord = [(CTRL, 1), (C, 1), (C, 0), (CTRL, 0)]
    assert [(key.code, key.value) for key in results.keys("classes")] == [(SPACE, 1), (SPACE, 0), *chord, *chord]


def test_each_command_is_one_key_press(results: Results) -> None:
    keys = results.keys("commands")
    results.clean_summary("commands")
    assert [line["command"] for line in results.lines("commands", "decision") if "command" in line] == ["10Hz", "8Hz", "10Hz"]
    assert [(key.code, key.value) for key in keys] == [(ENTER, 1), (ENTER, 0)] * 2
    assert all(0.39 < up.seconds - down.seconds < 0.5 for down, up in zip(keys[::2], keys[1::2]))


def test_each_answer_to_an_event_is_a_short_key_press(results: Results) -> None:
    answers = [line["label"] for line in results.lines("trigger", "decision") if line["label"]]
    keys = results.keys("trigger")
    assert answers
    assert [(key.code, key.value) for key in keys] == [(Y if answer == "target" else N, value) for answer in answers for value in (1, 0)]
    assert all(0.15 < up.seconds - down.seconds < 0.35 for down, up in zip(keys[::2], keys[1::2]))


def test_a_bouncing_button_starts_and_stops_the_session(results: Results) -> None:
    assert results.board("waiting")["chips"][0]["parked"] and not results.board("good")["chips"][0]["parked"]
    assert 3 < results.clean_summary("panel")["seconds"] < 4.5
    results.assert_safe("panel")


def test_the_led_blinks_slowly_then_shines_then_blinks_fast(results: Results) -> None:
    def last_interval(name: str, before_end: int) -> float:
        times = [change["ns"] for change in results.changes(name, LED)]
        return float(times[-1 - before_end] - times[-2 - before_end]) / 1e9

    assert abs(last_interval("waiting", 0) - 1) < 0.01
    assert results.board("good")["high"] == [LED]
    assert abs(last_interval("panel", 1) - 0.125) < 0.01


def test_the_buzzer_sounds_high_for_good_signal_and_low_for_bad(results: Results) -> None:
    rises = [change["ns"] for change in results.changes("panel", BUZZER) if change["level"]]
    assert abs(100e9 / (rises[101] - rises[1]) - 1760) < 20
    assert abs(50e9 / (rises[-1] - rises[-51]) - 440) < 5


def test_a_bouncing_trigger_is_one_marker_on_the_nearest_sample(results: Results) -> None:
    results.clean_summary("trigger")
    pulses = [change["sample"] for change in results.changes("trigger", TRIGGER)][::4]
    markers = [round(line["time"] * RATE) for line in results.lines("trigger", "marker")]
    assert len(markers) == len(pulses) == 3
    assert all(marker - pulse in (0, 1) for marker, pulse in zip(markers, pulses))


def test_a_falling_trigger_is_pulled_up(results: Results) -> None:
    (marker,) = results.lines("falling", "marker")
    fall = next(change for change in results.changes("falling", TRIGGER) if change["level"] == 0)
    assert round(marker["time"] * RATE) - fall["sample"] in (0, 1)


def test_a_hand_wired_board_has_reset_and_power_down_high_and_start_low(results: Results) -> None:
    board = results.board("wired-running")
    assert (board["claimed"], board["high"]) == ([22, 23, 24, 26], [23, 24])
    assert results.clean_summary("wired")["samples"] == RATE
