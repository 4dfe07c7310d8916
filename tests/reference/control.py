#!/usr/bin/python3
"""Reference vectors for flicker, imagery and re-centring, from synthetic input. Needs Debian's python3-mne, -scipy and -sklearn."""
import mne
import numpy as np
from scipy import linalg, signal, special, stats
from sklearn.covariance import oas
from sklearn.cross_decomposition import CCA
from sklearn.linear_model import LinearRegression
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


def templates() -> None:
    """Three classes of five components, the last with no frequency. The likelihoods are SciPy's, for a whole trial and an early look."""
    rows, size, gain = 30, 5, 0.7
    x, weights = rounded(random.standard_normal((66, size))), rounded(random.standard_normal((4, size, size)) / 4)
    white = np.stack([sum(signal.lfilter(weights[::-1, i, j], 1, x[1::2, i]) for i in range(size)) for j in range(size)], 1)[3:]
    radians, shared, levels = [0.5, 0.9, 0], rounded(random.standard_normal((rows, size)) / 4), random.integers(-127, 128, (3, rows, size))

    def log_odds(trial: np.ndarray) -> np.ndarray:
        count = len(trial)
        trial = trial - shared[:count]
        products = trial.T @ trial
        noise = stats.multivariate_normal(cov=(products + 25 * np.trace(products) / trial.size * np.eye(size)) / (count + 25))
        ratios = gain * np.array([(noise.logpdf(trial - u[:count]) - noise.logpdf(trial)).sum() for u in [*(levels / 512), -shared]])
        line = np.exp(1j * radians[ratios[:-1].argmax()] * np.arange(count)) @ trial
        power = (line.conj() @ linalg.solve(noise.cov, line)).real / count
        rhythm = max(0, ratios[-1]) + gain * (power - size - 4 * np.sqrt(size))
        return ratios[:-1] - np.log(len(radians)) - special.logsumexp([0, ratios[-1], rhythm], b=1 / 3)

    looked = rounded(white + 4 * levels[1] / 512 + 3 * np.sin(0.9 * np.arange(rows))[:, None])
    save(
        "Edge.Core.Tests", "templates", input=x, weights=weights, filtered=white, radians=radians, shared=shared, levels=levels,
        trial=looked, whole=log_odds(looked), early=log_odds(looked[:20]))


def whitening() -> None:
    """Six trials of coloured noise. The prediction errors are scikit-learn's, and SciPy gives them unit covariance."""
    trials = rounded(signal.lfilter([1], [1, -0.9, 0.4], random.standard_normal((6, 40, 3)) @ random.standard_normal((3, 3)), axis=1))
    lines = np.concatenate([trials[:, d:38 + d] for d in range(3)], 2).reshape(-1, 9)
    errors = np.vstack([-LinearRegression(fit_intercept=False).fit(lines[:, :6], lines[:, 6:]).coef_.T, np.eye(3)])
    whitener = errors @ linalg.inv(linalg.sqrtm((lines @ errors).T @ (lines @ errors) / len(lines)))
    save("Edge.Training.Tests", "whitening", trials=trials, whitener=whitener)


for write in correlations, patterns, recentring, templates, whitening:
    write()
