"""Writes the tests' small synthetic arrays, workbooks and epochs with NumPy, SciPy, openpyxl, XlsxWriter and MNE.

Usage: /usr/bin/python3 tests/reference/array_files.py
"""
from datetime import datetime, timedelta
from pathlib import Path

import mne
import numpy as np
import openpyxl
import xlsxwriter
from scipy.io import savemat

FILES = Path(__file__).resolve().parent.parent / "Edge.Recordings.Tests" / "Files" / "arrays"
NAMES = ["C3", "C4", "Cz"]


def wave(samples):
    """Three channels of Synthetic.Value in the tests."""
    c, i = np.mgrid[:3, :samples]
    return ((i * (7 + 4 * c)) % 81 - 40) * 0.5 + c


def cell(*items):
    array = np.empty((1, len(items)), dtype=object)
    for i, item in enumerate(items):
        array[0, i] = item
    return array


SIGNAL = wave(80)
TRIALS = SIGNAL.reshape(3, 4, 20).transpose(1, 0, 2)
LABELS = np.array([2, 1, 1, 2])


def write_numpy():
    np.save(FILES / "half.npy", SIGNAL.astype("<f2"))
    np.save(FILES / "fortran.npy", np.asfortranarray(SIGNAL.T.astype(">f4")))
    with open(FILES / "version3.npy", "wb") as file:
        np.lib.format.write_array(file, SIGNAL.astype("<f4"), version=(3, 0))
    np.save(FILES / "X_train.npy", TRIALS.transpose(0, 2, 1).astype("<f4"))
    np.save(FILES / "y_train.npy", LABELS)
    np.save(FILES / "mne-events.npy", np.array([[10, 0, 7], [45, 0, 8]]))
    np.save(FILES / "pickled.npy", np.array([{"a": 1}]), allow_pickle=True)
    np.save(FILES / "classes.npy", TRIALS.reshape(2, 2, 3, 20).transpose(1, 2, 3, 0).astype("<f4"))
    np.savez(FILES / "one-hot.npz", data=TRIALS[:, None].astype("<f4"), y=np.eye(2)[LABELS - 1], sfreq=100)
    np.savez_compressed(FILES / "named.npz", X=TRIALS, labels=np.array(["fermé", "open", "open", "fermé"]), ch_names=NAMES, fs=100,
                        times=np.arange(-5, 15) / 100, info=np.array({"a": 1}))
    np.savez_compressed(FILES / "split.npz", x_train=TRIALS, y_train=LABELS, x_test=-TRIALS, y_test=LABELS + 5, fs=100)
    np.savez_compressed(FILES / "continuous.npz", eeg=SIGNAL, events=np.array([[0, 0, 7], [45, 0, 8]]), time=np.arange(80) / 100)
    board = np.zeros((15, 80))
    board[0], board[1:4], board[4], board[13], board[14, 40] = np.arange(80), SIGNAL, SIGNAL[0], 1.7e9 + np.arange(80) / 200, 3
    np.save(FILES / "ganglion.npy", board)


def write_matlab():
    def save(name, variables):
        savemat(FILES / name, variables, do_compression=True)

    halves = SIGNAL[:, :40].T, SIGNAL[:, 40:].T
    save("fieldtrip.mat", {"data": {
        "hdr": {"Fs": 1000}, "label": cell(*NAMES).T, "trial": cell(SIGNAL[:, :30], SIGNAL[:, 30:]), "fsample": 100,
        "time": cell(np.arange(-10, 20) / 100, np.arange(-10, 40) / 100), "trialinfo": np.array([[2, 7], [1, 8]])}})
    runs = cell({"X": halves[0], "trial": [6, 21], "y": [1, 2]}, {"X": halves[1], "trial": [11, 31], "y": [3, 4]})
    save("runs.mat", {"fs": 100, "data": runs})
    save("side-by-side.mat", {"fs": 100, "X": cell(*halves), "y": cell([1, 2], [3, 4]), "pos": cell([6, 21], [11, 31])})
    trials = np.array(list(zip(TRIALS, "baab", [100] * 4)), dtype=[("eeg", object), ("label", object), ("fs", object)])
    save("structures.mat", {"trials": trials})
    save("trials-first.mat", {"X": TRIALS, "labels": LABELS, "fs": 100})


def write_workbooks():
    book = openpyxl.Workbook()
    book.active.append(["Subject", "Ann"])
    sheet = book.create_sheet("Messung 1")
    sheet.append(["Study, first day"])
    sheet.append(["time", *NAMES, "marker"])
    for i, row in enumerate(SIGNAL.T):
        sheet.append([datetime(2024, 3, 1, 12) + timedelta(seconds=i / 100), *row, 'say "go"' if i == 10 else None])
    book.save(FILES / "openpyxl.xlsx")

    with xlsxwriter.Workbook(FILES / "xlsxwriter.xlsx") as written:
        for name, sign in ("first", -1), ("second", 1):
            page = written.add_worksheet(name)
            for c, values in enumerate(sign * SIGNAL):
                page.write_column(2, 1 + c, [NAMES[c], *values])
        page.write_formula(3, 1, "=-40/2", None, -20)

    log = openpyxl.Workbook()
    for entry in ["onset", "label"], [0.1, "go"]:
        log.active.append(entry)
    log.save(FILES / "log.xlsx")


def write_epochs():
    info = mne.create_info(NAMES, 100, "eeg")
    info["chs"][0].update(cal=0.5, range=4.0)
    events = np.array([[1000 + 300 * i, 0, label] for i, label in enumerate(LABELS)])
    epochs = mne.EpochsArray(TRIALS * 1e-6, info, events, tmin=-0.05, event_id={"cue: left": 1, "right": 2})
    epochs.save(FILES / "cut-epo.fif", overwrite=True)


FILES.mkdir(exist_ok=True)
write_numpy()
write_matlab()
write_workbooks()
write_epochs()
