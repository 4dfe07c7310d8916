"""Reads the public sets, filters them causally as a device would, and cuts labelled windows."""
import mne
import numpy as np
import pandas as pd
from scipy.signal import butter, sosfilt, sosfilt_zi

from pipelines import covariance, matrix_function

EPOCH_SECONDS = 0.8
MUSE_RATE = 256


def read(path):
    """Returns the rate, the gap-free segments (channels x samples, in microvolts), and events as (sample, length, name)."""
    if path.suffix == ".csv":
        table = pd.read_csv(path)
        markers = table.iloc[:, -1].to_numpy()
        return MUSE_RATE, [table.iloc[:, 1:5].to_numpy().T], [(at, 0, str(markers[at])) for at in np.flatnonzero(markers)]
    raw = mne.io.read_raw_edf(path, verbose="error")
    rate = round(raw.info["sfreq"])
    signal = raw.get_data() * 1e6
    # MNE joins the records of an EDF+D file. In these sets each is a trial of its own.
    if path.read_bytes()[192:197] == b"EDF+D":
        return rate, np.split(signal, signal.shape[1] // rate, axis=1), []
    return rate, [signal], [(round(note["onset"] * rate), round(note["duration"] * rate), note["description"]) for note in raw.annotations]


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


def load(args, bands, describe):
    """Returns the features, a row of subject, session, run and label for each, and the rate."""
    features = []
    rows = []
    for row in pd.read_csv(args.manifest, dtype=str).itertuples():
        rate, segments, events = read(args.manifest.parent / row.file)
        for segment in segments:
            signal = np.stack([band_pass(segment, band, rate) for band in bands])
            samples = signal.shape[-1]
            spans = events or [(0, samples, row.label)]
            are_stimuli = not any(span for _, span, _ in spans)
            length = round((EPOCH_SECONDS if are_stimuli else args.window) * rate)
            cuts = [(start, label) for first, span, label in spans
                    for start in range(first, first + max(span - length, 0) + 1, round(args.hop * rate)) if start + length <= samples]
            described = describe(np.stack([signal[..., start:start + length] for start, _ in cuts]), rate)
            if args.recentre:
                described = recentred(described, signal, np.array([start + length for start, _ in cuts]), rate, args.recentre)
            features.append(described)
            rows += [(row.subject, row.session, f"{row.session}/{row.run}", label) for _, label in cuts]
    return np.concatenate(features), pd.DataFrame(rows, columns=["subject", "session", "run", "label"]), rate
