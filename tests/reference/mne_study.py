"""Reads a study that the console exported as BIDS with MNE, and checks its tables against its recordings.

Usage: mne_study.py FOLDER. Prints what it found as JSON.
"""
import csv
import json
import sys
from pathlib import Path

import mne


def read_table(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def check_recording(path: Path) -> int:
    """Returns the number of answers in it."""
    stem = str(path).removesuffix("_eeg.bdf")
    raw = mne.io.read_raw_bdf(path, verbose="error")
    assert raw.info["sfreq"] == json.loads(Path(f"{stem}_eeg.json").read_text())["SamplingFrequency"]
    assert raw.ch_names == [row["name"] for row in read_table(Path(f"{stem}_channels.tsv"))]

    def is_annotated(label: str, onset: float) -> bool:
        return any(note["description"] == label and abs(note["onset"] - onset) < 0.001 for note in raw.annotations)

    stimuli = [row for row in read_table(Path(f"{stem}_events.tsv")) if not row["trial_type"].startswith("BAD")]
    answered = [row for row in stimuli if row["response"] != "n/a"]
    assert stimuli and all(is_annotated(row["trial_type"], float(row["onset"])) for row in stimuli), path
    assert all(is_annotated(f"response-{row['response']}", float(row["onset"]) + float(row["response_time"])) for row in answered), path
    return len(answered)


root = Path(sys.argv[1])
people = read_table(root / "participants.tsv")
assert {row["participant_id"] for row in people} == {folder.name for folder in root.glob("sub-*")}
answers = [check_recording(path) for path in root.glob("sub-*/ses-*/eeg/*_eeg.bdf")]
print(json.dumps({"recordings": len(answers), "answers": sum(answers), "codes": [row["code"] for row in people]}))
