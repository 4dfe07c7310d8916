"""Writes the small synthetic MATLAB and EEGLAB files of the tests with SciPy, so that Edge's parser reads what it did not write.

Usage: /usr/bin/python3 tests/reference/matlab_files.py
"""
from pathlib import Path

import numpy as np
from scipy.io import savemat

TESTS = Path(__file__).resolve().parent.parent
FILES = TESTS / "Edge.Recordings.Tests" / "Files"


def wave(channels, samples):
    """The same as Synthetic.Value in the tests."""
    c, i = np.mgrid[:channels, :samples]
    return ((i * (7 + 4 * c)) % 81 - 40) * 0.5 + c


def cell(*items):
    array = np.empty((1, len(items)), dtype=object)
    for i, item in enumerate(items):
        array[0, i] = item
    return array


def structs(**columns):
    return np.array(list(zip(*columns.values())), dtype=[(name, object) for name in columns])


def eeglab(data, points, trials, **events):
    chanlocs = structs(labels=["C3", "C4", "pulse"], type=["EEG", "", "ECG"])
    return dict(nbchan=3.0, pnts=float(points), trials=float(trials), srate=100.0, chanlocs=chanlocs, event=structs(**events), data=data)


signal = wave(3, 60)
savemat(FILES / "described.mat", {"eeg": {"x": signal.T, "fs": 100, "labels": cell("C3", "C4", "Cz")}}, do_compression=True)
savemat(FILES / "several.mat", {"counts": (2 * signal).astype("int16"), "trials": signal.reshape(3, 20, 3, order="F").astype("float32")})
continuous = eeglab(signal, 60, 1, type=["go", "boundary", 7.0], latency=[11.0, 30.5, 41.0], duration=[10.0, 50.0, 1.0])
savemat(FILES / "continuous.set", {"EEG": continuous})
savemat(FILES / "epoched.set", eeglab("epoched.fdt", 20, 3, type=["a", "b", "a"], latency=[6.0, 26.0, 46.0]), do_compression=True)
signal.T.astype("<f4").tofile(FILES / "epoched.fdt")

# Keirn and Aunon's layout, with short synthetic trials. The last is all NaN, like one of theirs.
trials = [
    cell(f"subject {subject}", task, f"trial {trial}", (wave(7, 40) + trial).astype("float32"))
    for subject in (1, 2) for task in ("baseline", "letter-composing") for trial in (1, 5, 6)
]
trials[-1][0, 3][:] = np.nan
savemat(TESTS / "Edge.Training.Tests" / "Datasets" / "keirn-layout.mat", {"data": cell(*trials)}, do_compression=True)
