"""Writes the small synthetic FIF, GDF and MATLAB 7.3 files of the tests with MNE, BioSig and h5py.

Usage: /usr/bin/python3 tests/reference/lab_files.py
"""
import struct
import subprocess
import tempfile
from datetime import datetime, timezone
from pathlib import Path

import h5py
import mne
import numpy as np

FILES = Path(__file__).resolve().parent.parent / "Edge.Recordings.Tests" / "Files"
mne.set_log_level("ERROR")


def wave(channels, samples):
    """The same as Synthetic.Value in the tests."""
    c, i = np.mgrid[:channels, :samples]
    return ((i * (7 + 4 * c)) % 81 - 40) * 0.5 + c


def write_fif():
    def raw(names, types, extra=()):
        data = np.vstack([wave(3, 300) * 1e-6, *extra])
        return mne.io.RawArray(data, mne.create_info(names, 100, types), first_samp=1234)

    stimuli = np.zeros((2, 300))
    stimuli[0, :5], stimuli[0, 50:55], stimuli[0, 55:60], stimuli[1, 50:55] = 9, 1, 2, 5
    marked = raw(["C3", "Forehead electrode left", "E1", "STI 014", "STI 001"], ["eeg", "eeg", "eog", "stim", "stim"], stimuli)
    marked.set_meas_date(datetime(2024, 3, 1, tzinfo=timezone.utc))
    marked.set_annotations(mne.Annotations([1, 2.25], [0.5, 0], ["eyes: closed", "fermé"]))
    marked.save(FILES / "marked_raw.fif", overwrite=True)

    plain = raw(["C3", "C4", "Cz"], "eeg")
    plain.info["bads"] = ["Cz"]
    plain.save(FILES / "plain_raw.fif.gz", fmt="double", overwrite=True)
    mne.write_events(FILES / "plain-eve.fif", np.array([[1234 + 25, 0, 7], [1234 + 200, 0, 8]]), overwrite=True)

    paused = raw(["C3", "C4", "Cz"], "eeg")
    paused.set_annotations(mne.Annotations([1, 2.5], [1, 0], ["BAD_ACQ_SKIP", "go"]))
    for channel in paused.info["chs"]:
        channel["cal"] = 2.0 ** -30
    paused.save(FILES / "paused_raw.fif", fmt="int", buffer_size_sec=0.5, overwrite=True)


def write_gdf():
    """BioSig converts an EDF+ file, which is simple enough to write here."""
    def fields(width, *values):
        return "".join(str(value).ljust(width) for value in values)

    header = (fields(8, 0) + fields(80, "X X X X", "Startdate 01-MAR-2024 X X X") + fields(8, "01.03.24", "12.00.00", 1280)
              + fields(44, "EDF+C") + fields(8, 3, 1) + fields(4, 4) + fields(16, "C3", "C4", "EOG-left", "EDF Annotations")
              + fields(80, *[""] * 4) + fields(8, "uV", "uV", "uV", "") + fields(8, *[-1000] * 4, *[1000] * 4, *[-2000] * 4, *[2000] * 4)
              + fields(80, *[""] * 4) + fields(8, 100, 100, 100, 30) + fields(32, *[""] * 4))
    notes = ["+0.5\x151.25\x14left hand\x14\0", "", "+2.25\x14go\x14\0"]
    records = [(2 * wave(3, 300)[:, 100 * r:100 * (r + 1)]).astype("<i2").tobytes() + f"+{r}\x14\x14\0{notes[r]}".encode().ljust(60, b"\0")
               for r in range(3)]
    with tempfile.NamedTemporaryFile(suffix=".edf") as source:
        source.write(header.encode() + b"".join(records))
        source.flush()
        subprocess.run(["save2gdf", "-f=GDF", source.name, FILES / "second.gdf"], check=True, capture_output=True)


def write_gdf1():
    """From the specification, since Debian's BioSig cannot write version 1. The tests have MNE read it too."""
    def texts(width, *values):
        return b"".join(value.encode().ljust(width) for value in values)

    header = (texts(8, "GDF 1.25") + texts(80, "X X", "X") + texts(16, "2024030112000000")
              + struct.pack("<q44xqIII", 1024, 3, 1, 1, 3) + texts(16, "EEG-C3", "EEG-C4", "EOG-left") + texts(80, "", "", "")
              + texts(8, "uV", "uV", "uV") + struct.pack("<6d6q", *[-1000] * 3, *[1000] * 3, *[-2000] * 3, *[2000] * 3)
              + texts(80, "", "", "") + struct.pack("<6I96x", 100, 100, 100, 3, 3, 3))
    records = (2 * wave(3, 300)).reshape(3, 3, 100).transpose(1, 0, 2).astype("<i2").tobytes()
    events = struct.pack("<BHxI2I2H2H2I", 3, 100, 2, 51, 226, 769, 770, 0, 0, 125, 0)
    (FILES / "first.gdf").write_bytes(header + records + events)


class Structures(dict):
    """An array of structures, as a list of values for each field."""


def write_mat73(name, variables):
    """As MATLAB lays values out in HDF5: transposed, tagged with their class, and with cells as references."""
    def references(items):
        stored = file.require_group("#refs#")
        return np.array([[put(stored, str(len(stored)), item).ref] for item in items], dtype=h5py.ref_dtype)

    def put(parent, key, value):
        if isinstance(value, dict):
            node, kind = parent.create_group(key), "struct"
            for field, item in value.items():
                node.create_dataset(field, data=references(item)) if isinstance(value, Structures) else put(node, field, item)
        elif isinstance(value, list):
            node, kind = parent.create_dataset(key, data=references(value)), "cell"
        elif isinstance(value, str):
            codes = np.array([[ord(letter)] for letter in value], "<u2") if value else np.zeros(2, "<u8")
            node, kind = parent.create_dataset(key, data=codes), "char"
            node.attrs["MATLAB_int_decode" if value else "MATLAB_empty"] = np.uint8(2 if value else 1)
        else:
            matrix = np.atleast_2d(value)
            node = parent.create_dataset(key, data=matrix.T, compression="gzip" if matrix.size > 50 else None)
            kind = {"float64": "double", "float32": "single"}.get(matrix.dtype.name, matrix.dtype.name)
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(FILES / name, "w", userblock_size=512) as file:
        for key, value in variables.items():
            put(file, key, value)
    with open(FILES / name, "r+b") as stored:
        stored.write(b"MATLAB 7.3 MAT-file, synthetic. HDF5 schema 1.00 .".ljust(116) + struct.pack("<QH2s", 0, 0x200, b"IM"))


write_fif()
write_gdf()
write_gdf1()
trigger = np.zeros((60, 1), "int16")
trigger[10], trigger[40] = -1, 2
write_mat73("described-7.3.mat", {"eeg": {"x": wave(3, 60).T, "fs": 100.0, "labels": ["C3", "C4", "Cz"], "trig": trigger}})
write_mat73("listed-7.3.mat", {"data": {"X": wave(3, 60).T, "fs": 100.0, "trial": np.array([11.0, 41.0]), "y": np.array([2.0, 1.0])}})
write_mat73("continuous-7.3.set", {"EEG": dict(
    nbchan=3.0, pnts=60.0, trials=1.0, srate=100.0, data=wave(3, 60).astype("float32"),
    chanlocs=Structures(labels=["C3", "C4", "pulse"], type=["EEG", "", "ECG"]),
    event=Structures(type=["go", "boundary", 7.0], latency=[11.0, 30.5, 41.0], duration=[10.0, 50.0, 1.0]))})
