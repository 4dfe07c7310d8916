#!/usr/bin/python3
"""Reference vectors for the solvers, from synthetic input. Needs Debian's libsvm-tools, python3-cvxopt, -mne and -sklearn."""
import re
import subprocess
import tempfile
from pathlib import Path

import cvxopt
import mne
import numpy as np
from scipy import stats
from scipy.spatial.distance import cdist
from sklearn import metrics
from sklearn.covariance import ledoit_wolf
from sklearn.discriminant_analysis import QuadraticDiscriminantAnalysis
from sklearn.linear_model import LogisticRegression
from vectors import rounded, save

PROJECT = "Edge.Training.Tests"
random = np.random.default_rng(2)
cvxopt.solvers.options.update(show_progress=False, abstol=1e-9, reltol=1e-9)


def blobs(count: int, features: int, classes: int) -> tuple[np.ndarray, np.ndarray]:
    labels = np.arange(count) % classes
    return rounded(random.standard_normal((count, features)) + 0.7 * random.standard_normal((classes, features))[labels]), labels


def libsvm() -> None:
    """The decision values are rebuilt from the model that svm-train writes. The first label is +1, which fixes their sign."""
    x, labels = blobs(300, 5, 2)
    y, results = 1 - 2 * labels, {}
    kernels = {"rbf": ("-t 2 -g 0.2", lambda s: np.exp(-0.2 * cdist(x, s, "sqeuclidean"))),
               "polynomial": ("-t 1 -d 2 -g 0.2 -r 1", lambda s: (0.2 * x @ s.T + 1) ** 2),
               "linear": ("-t 0", lambda s: x @ s.T)}
    with tempfile.TemporaryDirectory() as folder:
        data, model = Path(folder, "data"), Path(folder, "model")
        data.write_text("".join(f"{label} " + " ".join(f"{j + 1}:{v}" for j, v in enumerate(row)) + "\n" for row, label in zip(x, y)))
        for name, (flags, kernel) in kernels.items():
            command = ["svm-train", *flags.split(), "-c", "5", "-w1", "2", "-e", "1e-6", data, model]
            log = subprocess.run(command, capture_output=True, text=True, check=True).stdout
            header, body = model.read_text().split("SV\n")
            rows = np.array([[float(cell.split(":")[-1]) for cell in line.split()] for line in body.splitlines()])
            results[name] = kernel(rows[:, 1:]) @ rows[:, 0] - float(re.search(r"rho (\S+)", header)[1])
            results[name + "Objective"] = -float(re.search(r"obj = ([-\d.]+)", log)[1])
    save(PROJECT, "libsvm", input=x, signs=y, **results)


def mkl() -> None:
    """MKL as one convex program (Lanckriet et al. 2004): max sum(a) - t, with a'Y K_m Y a / 2 <= t.

    Its multipliers are the kernel weights.
    """
    n, cost = 60, 2.0
    x = rounded(random.standard_normal((n, 3)))
    y = np.where(x[:, 0] * x[:, 1] + x[:, 2] + 0.3 * random.standard_normal(n) > 0, 1.0, -1.0)
    distance = cdist(x, x, "sqeuclidean")
    kernels = [x @ x.T + 1, (x @ x.T + 1) ** 2, np.exp(-2 * distance), np.exp(-0.5 * distance), np.exp(-0.02 * distance)]
    forms = [np.outer(y, y) * k / np.mean(np.diag(k)) for k in kernels]

    def constraints(point=None, weights=None):
        if point is None:
            return len(forms), cvxopt.matrix([0.0] * n + [1.0])
        a, t = np.ravel(point)[:n], point[n]
        values, slopes = cvxopt.matrix([a @ q @ a / 2 - t for q in forms]), cvxopt.matrix(np.array([[*(q @ a), -1] for q in forms]))
        if weights is None:
            return values, slopes
        return (values, slopes, cvxopt.matrix(np.pad(sum(w * q for w, q in zip(weights, forms)), (0, 1))))

    box = np.pad(np.vstack([-np.eye(n), np.eye(n)]), ((0, 0), (0, 1)))
    solution = cvxopt.solvers.cpl(cvxopt.matrix([-1.0] * n + [1.0]), constraints, cvxopt.matrix(box), cvxopt.matrix([0.0] * n + [cost] * n),
                                  A=cvxopt.matrix(np.array([[*y, 0]])), b=cvxopt.matrix(0.0))
    assert solution["status"] == "optimal"
    save(PROJECT, "mkl", input=x, signs=y, weights=solution["znl"], objective=-solution["primal objective"])


def msvm2() -> None:
    """The primal, with h = K beta + b and free slacks, so that it shares no derivation with the dual solver."""
    n, classes, cost = 36, 4, 2.0
    x, labels = blobs(n, 3, classes)
    kernel = np.exp(-0.5 * cdist(x, x, "sqeuclidean"))
    pairs = [(i, k) for i in range(n) for k in range(classes) if k != labels[i]]
    slack = n * classes + classes
    size = slack + len(pairs)
    hessian, bounds = np.zeros((size, size)), np.zeros((len(pairs), size))
    hessian[:n * classes, :n * classes] = np.kron(np.eye(classes), kernel)
    hessian[slack:, slack:] = 2 * cost * np.kron(np.eye(n), np.eye(classes - 1) + 1)
    for row, (i, k) in enumerate(pairs):
        bounds[row, k * n:(k + 1) * n], bounds[row, n * classes + k], bounds[row, slack + row] = kernel[i], 1, -1
    sums = np.zeros((n + 1, size))
    sums[:n, :n * classes], sums[n, n * classes:slack] = np.tile(np.eye(n), classes), 1
    problem = [hessian, np.zeros(size), bounds, np.full(len(pairs), -1 / (classes - 1)), sums, np.zeros(n + 1)]
    solution = cvxopt.solvers.qp(*map(cvxopt.matrix, problem))
    assert solution["status"] == "optimal"
    point = np.ravel(solution["x"])
    scores = kernel @ point[:n * classes].reshape(classes, n).T + point[n * classes:slack]
    save(PROJECT, "msvm2", input=x, labels=labels, scores=scores, objective=solution["primal objective"])


def linear_models() -> None:
    x, labels = blobs(90, 6, 3)
    save(PROJECT, "linear", input=x, labels=labels,
         logistic=LogisticRegression(C=0.5, tol=1e-10, max_iter=1000).fit(x, labels).predict_proba(x),
         ledoitWolf=ledoit_wolf(x)[0],
         qda=QuadraticDiscriminantAnalysis().fit(x, labels).predict(x))


def ica() -> None:
    """Two super-Gaussian and two sub-Gaussian sources. MNE's result is given as its Amari distance from the true unmixing."""
    n = 1500
    sources = np.stack([random.laplace(size=n), random.laplace(size=n) ** 3 / 20, random.uniform(-2, 2, n), np.sin(0.37 * np.arange(n))], 1)
    mixing = rounded(random.standard_normal((4, 4)) + np.eye(4))
    x = rounded(sources / sources.std(0) @ mixing.T)
    values, vectors = np.linalg.eigh(np.cov(x.T))
    whitener = (vectors / np.sqrt(values)).T
    unmixing = mne.preprocessing.infomax((x - x.mean(0)) @ whitener.T, extended=True, random_state=0, max_iter=1000, verbose="error")
    product = np.abs(unmixing @ whitener @ mixing)
    product /= np.linalg.norm(product, axis=1, keepdims=True)
    save(PROJECT, "ica", input=x, mixing=mixing, mneDistance=(product.sum(1) / product.max(1) - 1).mean())


def statistics() -> None:
    a, b = rounded(random.standard_normal(14) + 0.6), rounded(2 * random.standard_normal(14))
    truth, chosen = random.integers(3, size=60), random.integers(3, size=60)
    chosen[:25] = truth[:25]
    errors = np.array([stats.sem(a[:5]), stats.sem(b)]) ** 2
    freedom = errors.sum() ** 2 / (errors ** 2 / [4, 13]).sum()
    save(PROJECT, "statistics", a=a, b=b, wilcoxon=stats.wilcoxon(a, b).pvalue, welch=stats.ttest_ind(a, b, equal_var=False),
         anova=stats.f_oneway(a[:5], a[5:], b), welchHalfWidth=stats.t.ppf(0.975, freedom) * np.sqrt(errors.sum()),
         auc=metrics.roc_auc_score([1] * 14 + [0] * 14, np.round([*a, *b])), wilson=stats.binomtest(37, 50).proportion_ci(method="wilson"),
         truth=truth, chosen=chosen, kappa=metrics.cohen_kappa_score(truth, chosen),
         balanced=metrics.balanced_accuracy_score(truth, chosen),
         perClass=metrics.precision_recall_fscore_support(truth, chosen)[:3])


for write in libsvm, mkl, msvm2, linear_models, ica, statistics:
    write()
