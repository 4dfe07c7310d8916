#!/usr/bin/python3
"""Lays a public set out as the tests and benchmarks expect it, from its publisher's files. It downloads nothing.

SOURCE is any folder that holds those files, at any depth:
  mental-tasks           SAM 40's filtered_data (Relax_sub_1_trial1.mat, ...)
  working-memory-cohort  the UCI EEG Database's SMNI_CMI_TRAIN, unpacked (co2a0000364.rd.000.gz, ...)
  motor-imagery          PhysioNet's EEG Motor Movement/Imagery set (S001R04.edf, ...)
  ssvep                  the repository sylvchev/dataset-ssvep-exoskeleton
  faces-houses, oddball, oddball-days
                         the repository NeuroTechX/eeg-notebooks_v0.1
Needs Debian's python3-mne and python3-pandas.
"""
import argparse
import gzip
import shutil
import sys
import tempfile
from pathlib import Path

import mne
import numpy as np
import pandas as pd
from scipy.io import loadmat

import edf

MUSE_CHANNELS = ["TP9", "AF7", "AF8", "TP10"]


def find(source, pattern, least=1):
    """The files that match, by name."""
    found = sorted((path for path in source.rglob(pattern) if path.is_file()), key=lambda path: path.name)
    if len(found) < least:
        sys.exit(f"{source}: found {len(found)} files like {pattern}, and needs {least}. See --help for what to put there.")
    return found


def mental_tasks(source, place, people):
    """Rows are in the order of the set's Coordinates.locs."""
    rows = {"C3": 6, "C4": 27, "P3": 12, "P4": 21, "O1": 15, "O2": 18, "F3": 4, "F4": 29}
    tasks = {"relax": "Relax", "arithmetic": "Arithmetic", "stroop": "Stroop", "mirror": "Mirror_image"}
    for person in range(1, 21)[:people]:
        for label, prefix in tasks.items():
            for run in 1, 2, 3:
                versions = [loadmat(path) for path in find(source, f"{prefix}_sub_{person}_trial{run}.mat")]
                filtered = [version["Clean_data"] for version in versions if "Clean_data" in version]
                if not filtered:
                    sys.exit(f"{source}: holds SAM 40's raw_data. Give its filtered_data.")
                path = place(f"s{person:02}/{label}-{run}.edf", f"s{person:02}", 1, run, label)
                edf.write(path, 128, list(rows), filtered[0][list(rows.values())])


def working_memory_cohort(source, place, people):
    """A file is one trial: comments, of which the fourth names the stimulus, and rows of trial, channel, sample and microvolts."""
    names = "Fp1 Fp2 F3 F4 F7 F8 Fz C3 Cz C4 P3 Pz P4 O1 Oz O2".split()
    alcoholics = [f"co2a0000{number}" for number in (364, 365, 368, 369, 370, 371, 372, 375, 377, 378)]
    controls = [f"co2c0000{number}" for number in (337, 338, 339, 340, 341, 342, 344, 345, 346, 347)]
    seconds_apart = 3
    for person in (alcoholics + controls)[:people]:
        files = find(source, f"{person}.rd.*", 30)
        if len(files) > 30:
            sys.exit(f"{source}: has {len(files)} trials of {person}, where SMNI_CMI_TRAIN has 30. Give that folder alone.")
        trials = []
        events = []
        for number, path in enumerate(files):
            with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as file:
                lines = file.read().splitlines()
            stimulus = lines[3].replace(",", " ").split()[2]
            events.append((number * seconds_apart, 0, "first" if stimulus == "obj" else stimulus))
            cells = [line.split() for line in lines if line.strip() and not line.startswith("#")]
            trials.append([[float(row[3]) for row in cells if row[1] == name.upper()] for name in names])
        path = place(f"{person}.edf", person, 1, 1, "alcoholic" if person in alcoholics else "control")
        edf.write(path, 256, names, np.hstack(trials), events, seconds_apart)


def motor_imagery(source, place, people):
    names = "FC3 FC4 C3 Cz C4 CP3 CP4 Pz".split()
    classes = {"T1": "left", "T2": "right"}
    for person in range(1, 13)[:people]:
        for run, number in enumerate([4, 8, 12], 1):
            raw = mne.io.read_raw_edf(find(source, f"S{person:03}R{number:02}.edf")[0], verbose="error")
            raw.rename_channels(lambda name: name.strip(".").upper())
            cues = [note for note in raw.annotations if note["description"] in classes]
            events = [(cue["onset"], cue["duration"], classes[cue["description"]]) for cue in cues]
            path = place(f"s{person:02}/run-{run}.edf", f"s{person:02}", 1, run)
            edf.write(path, 160, names, raw.get_data([name.upper() for name in names]) * 1e6, events)


def ssvep(source, place, people):
    """Each person's last two runs, from 1 to 5 s after each cue. The source states no unit, and is taken as millivolts."""
    classes = {1: "rest", 2: "13Hz", 3: "21Hz", 4: "17Hz"}
    for person in range(1, 12, 2)[:people]:
        for run, file in enumerate(find(source, f"subject{person:02}/*_raw.fif", 2)[-2:], 1):
            raw = mne.io.read_raw_fif(file, verbose="error")
            cues = mne.read_events(file.with_name(file.name.replace("_raw", "-eve")))
            events = [(sample / 256 + 1, 4, classes[code]) for sample, _, code in cues]
            edf.write(place(f"s{person:02}/run-{run}.edf", f"s{person:02}", 1, run), 256, raw.ch_names, raw.get_data() * 1e3, events)


def muse_runs(source, experiment, person, day):
    return enumerate(find(source, f"visual/{experiment}/subject{person}/session{day}/*.csv"), 1)


def copy_muse(source, place, experiment, days):
    for day in days:
        for run, file in muse_runs(source, experiment, 1, day):
            shutil.copyfile(file, place(f"session{day}-run{run}.csv", "s01", day, run))


def oddball_days(source, place, people):
    classes = {1: "standard", 2: "target"}
    for person, days in [(1, [1, 2, 3]), (2, [1, 2])][:people]:
        for day in days:
            for run, file in muse_runs(source, "P300", person, day):
                table = pd.read_csv(file)
                markers = table.iloc[:, -1].to_numpy()
                events = [(sample / 256, 0, classes[markers[sample]]) for sample in np.flatnonzero(markers)]
                path = place(f"s{person:02}/day{day}-run{run}.edf", f"s{person:02}", day, run)
                edf.write(path, 256, MUSE_CHANNELS, table[MUSE_CHANNELS].to_numpy().T, events)


SETS = {
    "mental-tasks": mental_tasks,
    "working-memory-cohort": working_memory_cohort,
    "motor-imagery": motor_imagery,
    "ssvep": ssvep,
    "faces-houses": lambda source, place, _: copy_muse(source, place, "N170", [1]),
    "oddball": lambda source, place, _: copy_muse(source, place, "P300", [1, 2]),
    "oddball-days": oddball_days,
}


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("set", choices=SETS, metavar="SET")
    parser.add_argument("source", type=Path, metavar="SOURCE")
    parser.add_argument("data", type=Path, metavar="DATA", help="the folder that EDGE_DATA will name; SET is made in it")
    parser.add_argument("--people", type=int, metavar="N", help="only the first N, for a quick try")
    args = parser.parse_args()
    target = args.data / args.set
    if target.exists():
        sys.exit(f"{target}: already exists, and is not overwritten. Move it, or choose another DATA.")
    args.data.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=args.data) as scratch:
        draft = Path(scratch) / args.set
        manifest = ["file,subject,session,run,label"]

        def place(name, subject, session, run, label=""):
            """Lists a recording, and returns where to write it."""
            manifest.append(f"{name},{subject},{session},{run},{label}")
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            return draft / name

        SETS[args.set](args.source, place, args.people)
        (draft / "recordings.csv").write_text("\n".join(manifest) + "\n")
        draft.rename(target)
    print(f"Wrote {len(manifest) - 1} recordings to {target}.")


if __name__ == "__main__":
    main()
