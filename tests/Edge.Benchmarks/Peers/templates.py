"""The usual decoders of short flicker trials that start at a known phase. They take trials x bands x channels x times, from the event on.

Trca  Ensemble task-related component analysis in a filter bank (Nakanishi et al., IEEE TBME 65, 2018).
Tdca  One discriminant for all targets, on delayed copies of the electrodes (after Liu et al., IEEE TNSRE 29, 2021). Its templates lie
      halfway between the mean trial and that mean's harmonics. Its few settings were the better of two tries on the public sets.
"""
import numpy as np
from scipy.linalg import eigh

BANDS = [(6, 50), (14, 50), (22, 50)]
BAND_WEIGHTS = np.arange(1, 4) ** -1.25 + 0.25
RATE = 250
LATENCY = round(0.14 * RATE)
DELAYS = 5
COMPONENTS = 6


def unit_rows(rows):
    rows = rows.reshape(len(rows), -1)
    return rows / np.linalg.norm(rows, axis=1, keepdims=True)


def scatter(parts, ridge=0.0):
    joined = np.hstack(parts)
    product = joined @ joined.T
    return product + ridge * np.trace(product) / len(product) * np.eye(len(product))


class Trca:
    def fit(self, trials, labels):
        self.classes_, truth = np.unique(labels, return_inverse=True)
        self.bands_ = [self.learn(self.cut(trials[:, band]), truth) for band in range(len(BANDS))]
        return self

    def predict(self, trials):
        scores = sum(weight * unit_rows(filters @ self.cut(trials[:, band])) @ unit_rows(filters @ templates).T
                     for band, (weight, (filters, templates)) in enumerate(zip(BAND_WEIGHTS, self.bands_)))
        return self.classes_[scores.argmax(1)]

    def cut(self, trials):
        return trials[..., LATENCY:]

    def learn(self, trials, truth):
        """Returns one band's spatial filters and templates."""
        groups = [trials[truth == k] for k in np.unique(truth)]
        means = np.stack([group.mean(0) for group in groups])
        return np.stack([eigh(scatter([mean]), scatter(group, 1e-8))[1][:, -1] for mean, group in zip(means, groups)]), means


class Tdca(Trca):
    def cut(self, trials):
        return np.concatenate([trials[..., LATENCY - delay:trials.shape[-1] - delay] for delay in range(DELAYS)], 1)

    def learn(self, trials, truth):
        trials = trials / trials.std((1, 2), keepdims=True)
        means = np.stack([trials[truth == k].mean(0) for k in np.unique(truth)])
        templates = np.stack([(mean + harmonics(mean, float(name.split("Hz")[0]))) / 2 for mean, name in zip(means, self.classes_)])
        gains, filters = eigh(scatter(templates - templates.mean(0)), scatter(trials - means[truth], 1e-4))
        return (filters[:, -COMPONENTS:] * np.sqrt(gains[-COMPONENTS:])).T, templates


def harmonics(mean, hertz):
    time = np.arange(mean.shape[1]) / RATE
    waves = [wave(2 * np.pi * h * hertz * time) for h in range(1, 6) if h * hertz < 52 for wave in (np.sin, np.cos)]
    basis = np.linalg.qr(np.stack(waves, 1))[0]
    return mean @ basis @ basis.T
