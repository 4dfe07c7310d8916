"""Reads recordings with MNE, for the tests to compare with Edge's readers and to check Edge's writer.

Usage: /usr/bin/python3 mne_recordings.py OUT_FOLDER FILE...
For the Nth file it writes N.json (rate, channels, events) and N.f64 (channels x samples, voltages in microvolts).
"""
import json
import sys
from pathlib import Path

import mne
import numpy as np

mne.set_log_level("ERROR")


def read_raw(path):
    raw = mne.io.read_raw(path, preload=True)
    extras = raw._raw_extras[0]
    counts = np.asarray(extras["n_samps"])[extras["sel"]] if "n_samps" in extras else np.ones(len(raw.ch_names))
    events = [[a["onset"] - raw.first_time, a["duration"], a["description"]] for a in raw.annotations]
    for listed in Path(path).parent.glob(Path(path).name.split("_raw.fif")[0] + "-eve.fif"):
        events += [[(sample - raw.first_samp) / raw.info["sfreq"], 0, str(code)] for sample, _, code in mne.read_events(listed)]
    for name, kind in zip(raw.ch_names, raw.get_channel_types()):
        if kind == "stim" and name != "STI 001":
            found = mne.find_events(raw, name, consecutive=True, shortest_event=1, mask=0xFFFF)
            events += [[(sample - raw.first_samp) / raw.info["sfreq"], 0, str(code)] for sample, _, code in found]
    # MNE resamples slower channels, so those are no reference for the stored samples.
    return raw, raw.get_data(), counts == counts.max(), events


def read_epochs(path):
    epochs = mne.read_epochs_eeglab(path)
    names = {code: name for name, code in epochs.event_id.items()}
    events = [[-epochs.tmin, 0, names[code]] for _, _, code in epochs.events]
    return epochs, np.hstack(epochs.get_data()), [True] * len(epochs.ch_names), events


for number, path in enumerate(sys.argv[2:]):
    read, data, original, events = (read_epochs if "epoched" in path else read_raw)(path)
    units = getattr(read, "_orig_units", None) or {}
    volts = np.array([c["unit"] == mne.io.constants.FIFF.FIFF_UNIT_V or units.get(c["ch_name"]) == "µV" for c in read.info["chs"]])
    out = Path(sys.argv[1]) / str(number)
    (data * np.where(volts, 1e6, 1)[:, None]).tofile(out.with_suffix(".f64"))
    out.with_suffix(".json").write_text(json.dumps({
        "rate": read.info["sfreq"],
        "channels": read.ch_names,
        "original": [bool(flag) for flag in original],
        "events": sorted(events, key=lambda event: event[0]),
    }))
