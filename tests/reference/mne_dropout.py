"""Reads the one recording of a study that the console exported, as MNE's users do: samples from the file, events from events.tsv.

Usage: mne_dropout.py FOLDER. Prints what it found as JSON.
"""
import csv
import json
import sys
from pathlib import Path

import mne

[path] = Path(sys.argv[1]).glob("sub-*/ses-*/eeg/*_eeg.bdf")
stem = str(path).removesuffix("_eeg.bdf")
raw = mne.io.read_raw_bdf(path, verbose="error")
microvolts = raw.get_data()[0] * 1e6
with open(f"{stem}_events.tsv", encoding="utf-8", newline="") as file:
    rows = [(row["trial_type"], float(row["onset"]), float(row["duration"])) for row in csv.DictReader(file, delimiter="\t")]

print(json.dumps({
    "valuesAtEvents": [round(microvolts[round(onset * raw.info["sfreq"])]) for label, onset, _ in rows if not label.startswith("BAD")],
    "badRows": [f"{onset} to {onset + duration}" for label, onset, duration in rows if label.startswith("BAD")],
    "type": json.loads(Path(f"{stem}_eeg.json").read_text())["RecordingType"],
    "seconds": raw.n_times / raw.info["sfreq"],
}))
