#!/usr/bin/python3
"""Reference vectors for flicker, imagery and re-centring, from synthetic input. Needs Debian's python3-mne, -scipy and -sklearn."""
import mne
import numpy as np
from scipy import linalg
from sklearn.covariance import oas
from sklearn.cross_decomposition import CCA
from vectors import rounded, save

random = np.random.default_rng(1)


def correlations() -> None:
    """Nine channels, so that a second vector of them is covered. Two of the frequencies fit no whole number of cycles."""
    time, hertz = np.arange(100) / 128, [8.57, 12.8, 21, 42]
    x = rounded(random.standard_normal((100, 9)) + 3 + np.outer(np.sin(2 * np.pi * 21 * time + 1), random.standard_normal(9)))
    found = []
    for f in hertz:
        waves = np.stack([np.sin(2 * np.pi * f * time), np.cos(2 * np.pi * f * time)], 1)
        u, v = CCA(1, max_iter=100_000, tol=1e-14).fit_transform(x, waves)
        found.append(abs(np.corrcoef(u[:, 0], v[:, 0])[0, 1]))
    save("Edge.Core.Tests", "flicker", input=x, hertz=hertz, correlations=found)


def patterns() -> None:
    """MNE shrinks each epoch's covariance by the rule that Edge's covariance stage uses."""
    labels = np.arange(8) % 2
    sources = random.standard_normal((8, 5, 40)) * np.where(labels[:, None], [3, 1.5, 1, 1, 1], [1, 1, 1, 2, 4])[..., None]
    epochs = random.standard_normal((5, 5)) @ sources
    epochs = rounded(epochs - epochs.mean(-1, keepdims=True))
    mne.set_log_level("error")
    csp = mne.decoding.CSP(4, reg="oas", log=True, cov_est="epoch", component_order="alternate", rank="full").fit(epochs, labels)
    # MNE divides a covariance by n - 1 and Edge by n, which moves every logarithm alike.
    features = csp.transform(epochs) + np.log(40 / 39)
    save("Edge.Training.Tests", "csp", input=epochs.swapaxes(1, 2), labels=labels, features=features)


def recentring() -> None:
    """Windows half a second apart, with a memory of two seconds."""
    windows = rounded(random.standard_normal((6, 24, 3)) @ (20 * random.standard_normal((3, 3))))
    mean, whitened = np.zeros((3, 3)), []
    for count, window in enumerate(windows, 1):
        mean += max(1 / count, 0.25) * (linalg.logm(oas(window)[0]) - mean)
        whitened.append(window @ linalg.expm(-mean / 2))
    save("Edge.Core.Tests", "recentring", input=windows, whitened=whitened)


for write in correlations, patterns, recentring:
    write()
