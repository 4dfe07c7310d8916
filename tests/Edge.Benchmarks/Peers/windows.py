"""Reads the public sets, filters them causally as a device would, and cuts labelled windows."""
from pathlib import Path

import mne
import numpy as np
import pandas as pd
from scipy.signal import butter, iirnotch, sosfilt, sosfilt_zi, tf2sos

from pipelines import covariance, matrix_function

MUSE_RATE = 256


def read(path):
    """Returns the rate, and channels x samples in microvolts. MNE closes the gaps of an EDF+D file."""
    if path.suffix == ".csv":
        return MUSE_RATE, pd.read_csv(path).iloc[:, 1:5].to_numpy().T
    raw = mne.io.read_raw(path, verbose="error")
    return round(raw.info["sfreq"]), raw.get_data() * 1e6


def band_pass(signal, band, rate):
    """Starts from the first sample's steady state."""
    sos = butter(4, band, "bandpass", fs=rate, output="sos")
    return sosfilt(sos, signal, zi=sosfilt_zi(sos)[:, None, :] * signal[None, :, :1])[0]


def recentred(matrices, signal, ends, rate, seconds):
    """Whitens by a running log-Euclidean mean of one-second covariances, of the seconds that ended before the window did."""
    count = signal.shape[-1] // rate
    logs = matrix_function(np.log, covariance(np.stack(np.split(signal[..., :count * rate], count, -1))))
    for k in range(1, count):
        share = max(1 / (k + 1), 1 / seconds)
        logs[k] = (1 - share) * logs[k - 1] + share * logs[k]
    whiteners = matrix_function(lambda v: np.exp(-v / 2), logs)[np.minimum(ends // rate, count) - 1]
    return whiteners @ matrices @ whiteners


def describe(signal, rate, segments, starts, length, pipeline, recentre):
    """The features of one recording's windows. Each gap-free segment is filtered afresh."""
    if pipeline.notch:
        signal = sosfilt(tf2sos(*iirnotch(pipeline.notch, 10, rate)), signal - signal[:, :1])
    bank = np.stack([np.hstack([band_pass(part, band, rate) for part in np.split(signal, segments[1:], 1)]) for band in pipeline.bands])
    features = pipeline.describe(np.stack([bank[..., start:start + length] for start in starts]), rate)
    return recentred(features, bank, np.array(starts) + length, rate, recentre) if recentre else features


def load_plan(plan, pipeline, recentre):
    """Returns the features of the windows that Edge listed, and a row of subject and label for each."""
    rows = pd.DataFrame(plan["windows"])
    features = []
    for number, own in rows.groupby("file"):
        file = plan["files"][number]
        rate, signal = read(Path(file["path"]))
        features.append(describe(signal, rate, file["segments"], own.start, own.length.iloc[0], pipeline, recentre))
    return np.concatenate(features), rows


def load_manifest(args, pipeline):
    """Returns the features of windows that slide over whole recordings, and a row of subject, session, run and label for each."""
    features = []
    rows = []
    for row in pd.read_csv(args.dataset, dtype=str).itertuples():
        rate, signal = read(args.dataset.parent / row.file)
        length = round(args.window * rate)
        starts = range(0, signal.shape[1] - length + 1, round(args.hop * rate))
        features.append(describe(signal, rate, [0], starts, length, pipeline, args.recentre))
        rows += [(row.subject, row.session, f"{row.session}/{row.run}", row.label)] * len(starts)
    return np.concatenate(features), pd.DataFrame(rows, columns=["subject", "session", "run", "label"])
