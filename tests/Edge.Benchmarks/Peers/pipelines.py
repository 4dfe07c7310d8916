"""The features and models that a Python user would build. Nothing here is tuned."""
from typing import Callable, NamedTuple

import numpy as np
import pywt
from scipy.linalg import eigh
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from sklearn.multiclass import OneVsRestClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

import templates

BANK = [(1, 4), (4, 8), (8, 13), (13, 30), (30, 45)]
FLICKER = (13, 17, 21)


class Pipeline(NamedTuple):
    """`describe` takes windows (samples x bands x channels x times) and their rate, and reads no label. `model` makes an estimator."""

    bands: list
    describe: Callable
    model: Callable
    notch: float = 0


def covariance(windows):
    """Oracle-approximating shrinkage."""
    centred = windows - windows.mean(-1, keepdims=True)
    p, n = windows.shape[-2:]
    c = centred @ centred.swapaxes(-1, -2) / n
    mu = np.trace(c, axis1=-2, axis2=-1) / p
    alpha = (c ** 2).mean((-2, -1))
    shrink = np.minimum((alpha + mu ** 2) / np.maximum((n + 1) * (alpha - mu ** 2 / p), 1e-30), 1)[..., None, None]
    return (1 - shrink) * c + (shrink * mu[..., None, None] + 1e-9) * np.eye(p)


def matrix_function(function, matrices):
    values, vectors = np.linalg.eigh(matrices)
    return (vectors * function(values)[..., None, :]) @ vectors.swapaxes(-1, -2)


class Tangent(BaseEstimator, TransformerMixin):
    """Covariances (samples x bands x p x p) to the tangent space at each band's Riemannian mean."""

    def fit(self, c, y=None):
        mean = c.mean(0)
        for _ in range(8):
            root = matrix_function(np.sqrt, mean)
            inverse = matrix_function(lambda v: v ** -0.5, mean)
            mean = root @ matrix_function(np.exp, matrix_function(np.log, inverse @ c @ inverse).mean(0)) @ root
        self.whitener_ = matrix_function(lambda v: v ** -0.5, mean)
        return self

    def transform(self, c):
        i, j = np.triu_indices(c.shape[-1])
        logs = matrix_function(np.log, self.whitener_ @ c @ self.whitener_)
        return (logs[..., i, j] * np.where(i == j, 1, np.sqrt(2))).reshape(len(c), -1)


class XdawnCovariance(BaseEstimator, TransformerMixin):
    def fit(self, epochs, y):
        total = np.cov(np.hstack(epochs))
        means = [epochs[y == k].mean(0) for k in np.unique(y)]
        filters = [eigh(np.cov(m), total)[1][:, -2:].T for m in means]
        self.filters_ = np.vstack(filters)
        self.templates_ = np.vstack([f @ m for f, m in zip(filters, means)])
        return self

    def transform(self, epochs):
        responses = np.broadcast_to(self.templates_, (len(epochs), *self.templates_.shape))
        return covariance(np.concatenate([responses, self.filters_ @ epochs], axis=1))[:, None]


def packet_entropy(windows, rate):
    """Shannon entropy, -sum(c^2 ln c^2), of the db4 packets in 0-4, 4-8, 8-12 and 12-32 Hz."""
    nodes = [windows[:, 0]]
    for _ in range(round(np.log2(rate / 8))):
        nodes = [half for node in nodes for half in pywt.dwt(node, "db4", "periodization")]
    power = np.stack([nodes[band ^ (band >> 1)] for band in range(8)], axis=-2) ** 2
    entropy = -(power * np.log(power + 1e-12)).sum(-1)
    return np.concatenate([entropy[..., :3], entropy[..., 3:].sum(-1, keepdims=True)], -1).reshape(len(windows), -1)


def wavelet_statistics(windows, rate):
    bands = pywt.wavedec(windows[:, 0], "db4", "periodization", round(np.log2(rate / 8)))[:5]
    return np.hstack([f for b in bands for f in ((b ** 2).mean(-1), b.var(-1), b.min(-1), b.max(-1))])


def binned(epochs, rate):
    width = rate // 32
    usable = epochs[:, 0, :, :epochs.shape[-1] // width * width]
    return usable.reshape(len(epochs), -1, width).mean(-1)


class Csp(BaseEstimator, TransformerMixin):
    def fit(self, c, y):
        first, second = (c[y == k, 0].mean(0) for k in np.unique(y))
        self.filters_ = eigh(first, first + second)[1][:, [0, 1, -2, -1]]
        return self

    def transform(self, c):
        return np.log(np.einsum("ik,nij,jk->nk", self.filters_, c[:, 0], self.filters_))


def correlations(windows, rate):
    """Each band's largest canonical correlation with the sines and cosines of each flicker and its second harmonic."""
    time = np.arange(windows.shape[-1]) / rate
    signal = np.linalg.qr((windows - windows.mean(-1, keepdims=True)).swapaxes(-1, -2))[0]
    found = []
    for hertz in FLICKER:
        waves = np.linalg.qr(np.stack([f(2 * np.pi * h * hertz * time) for h in (1, 2) for f in (np.sin, np.cos)], 1))[0]
        found.append(np.linalg.svd(waves.T @ signal, compute_uv=False)[..., 0])
    return np.hstack(found)


def covariances(windows, _):
    return covariance(windows)


def rbf():
    return make_pipeline(StandardScaler(), OneVsRestClassifier(SVC(C=10, class_weight="balanced")))


def tangent(c=1, *first):
    return make_pipeline(*first, Tangent(), LogisticRegression(C=c, max_iter=2000, class_weight="balanced"))


PIPELINES = {
    "packet-entropy-svm": Pipeline([(1, 40)], packet_entropy, rbf),
    "wavelet-statistics-svm": Pipeline([(1, 40)], wavelet_statistics, rbf),
    "tangent": Pipeline([(1, 40)], covariances, tangent),
    "bank-tangent": Pipeline(BANK, covariances, tangent),
    "erp-lda": Pipeline([(1, 30)], binned, lambda: LinearDiscriminantAnalysis("lsqr", "auto", priors=np.array([0.5, 0.5]))),
    "erp-xdawn": Pipeline([(1, 30)], lambda windows, _: windows[:, 0], lambda: tangent(1, XdawnCovariance())),
    "csp-lda": Pipeline([(8, 30)], covariances, lambda: make_pipeline(Csp(), LinearDiscriminantAnalysis())),
    "imagery-tangent": Pipeline([(8, 30)], covariances, tangent),
    "imagery-bank-tangent": Pipeline(BANK, covariances, lambda: tangent(0.01)),
    "flicker-tangent": Pipeline([(hertz - 0.5, hertz + 0.5) for hertz in FLICKER], covariances, tangent),
    "flicker-cca": Pipeline([(10, 45), (24, 45)], correlations, lambda: LinearDiscriminantAnalysis("lsqr", "auto")),
    "trca": Pipeline(templates.BANDS, lambda windows, _: windows, templates.Trca, notch=60),
    "tdca": Pipeline(templates.BANDS, lambda windows, _: windows, templates.Tdca, notch=60),
}
