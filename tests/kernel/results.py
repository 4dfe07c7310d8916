"""Reads what a scenario's script left in the guest's /results. The names are those that it gave to `capture`, `start` and `look`."""
import json
import struct
from pathlib import Path
from typing import Any, NamedTuple

Json = dict[str, Any]

# The module's counter moves by 64 codes a sample, and the gain is 24.
MICROVOLTS_PER_COUNT = 64 * 4.5e6 / 24 / 2 ** 23

# A PiEEG-16's second chip is deselected by a high pin.
SECOND_SELECT = 19


class Key(NamedTuple):
    seconds: float
    code: int
    value: int


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.notes: list[str] = []

    def note(self, line: str) -> None:
        """Has a measurement printed."""
        self.notes.append(line)

    def text(self, file: str) -> str:
        return (self.folder / file).read_text()

    def code(self, name: str) -> int:
        return int(self.text(f"{name}.code"))

    def json(self, name: str) -> Json:
        return dict(json.loads(self.text(f"{name}.out")))

    def lines(self, name: str, kind: str) -> list[Json]:
        return [line for line in map(json.loads, self.text(f"{name}.out").splitlines()) if line["type"] == kind]

    def faults(self, name: str) -> list[str]:
        return [line["fault"] for line in self.lines(name, "fault")]

    def summary(self, name: str) -> Json:
        (summary,) = self.lines(name, "summary")
        return summary

    def clean_summary(self, name: str) -> Json:
        """The summary of a session that succeeded and allocated nothing."""
        assert self.code(name) == 0, self.text(f"{name}.err")
        summary = self.summary(name)
        assert (summary["allocatedBytes"], summary["collections"], summary["droppedLines"]) == (0, 0, 0)
        return summary

    def counted_frames(self, name: str) -> dict[int, list[int]]:
        """By the host's index, the chip's own number of the sample as each input carried it."""
        return {
            line["index"] + offset: [round(abs(microvolts) / MICROVOLTS_PER_COUNT) for microvolts in frame]
            for line in self.lines(name, "samples") for offset, frame in enumerate(line["data"])}

    def board(self, name: str) -> Json:
        return dict(json.loads(self.text(f"{name}.board")))

    def changes(self, name: str, *pins: int) -> list[Json]:
        return [change for change in self.board(name)["changes"] if change["pin"] in pins]

    def keys(self, name: str) -> list[Key]:
        key_event = 1
        events = struct.iter_unpack("<qqHHi", (self.folder / f"{name}.keys").read_bytes())
        return [Key(seconds + micros / 1e6, code, value) for seconds, micros, kind, code, value in events if kind == key_event]

    def assert_safe(self, name: str) -> None:
        """No output is high, no pin is held, and the chips are parked and were never misused."""
        board = self.board(name)
        assert set(board["high"]) <= {SECOND_SELECT} and board["claimed"] == []
        assert all(chip["parked"] and chip["violations"] == 0 for chip in board["chips"])

    def assert_refused(self, name: str, words: str) -> None:
        last_line = self.text(f"{name}.err").splitlines()[-1]
        assert self.code(name) == 1 and words in last_line
