#!/usr/bin/python3
"""Scores an untuned MNE and scikit-learn pipeline on one of the public sets, and prints one JSON object.

Given a plan from the accuracy suite, it uses Edge's own windows and folds. Given a manifest of labelled recordings, as when whole commands
are timed, it makes its own. Scores are defined as Edge's are: every person counts equally, and the AUC of windows ranks within a fold.
It answers every window. Needs Debian's python3-mne, python3-sklearn, python3-pywt and python3-pandas.
"""
import argparse
import json
from pathlib import Path

import numpy as np
from sklearn.metrics import roc_auc_score
from sklearn.model_selection import StratifiedKFold

from pipelines import PIPELINES
from windows import load_manifest, load_plan


def is_cohort(rows):
    return rows.groupby("subject").label.nunique().max() == 1


def folds(rows, split, seed, max_folds):
    """Yields the positions of each fold's training and test rows."""
    if is_cohort(rows):
        people = rows.groupby("subject").label.first()
        dealer = StratifiedKFold(min(max_folds, people.value_counts().min()), shuffle=True, random_state=seed)
        for _, tested in dealer.split(people, people):
            held_out = rows.subject.isin(people.index[tested])
            yield np.flatnonzero(~held_out), np.flatnonzero(held_out)
        return
    for own in [rows] if split == "subject" else [part for _, part in rows.groupby("subject")]:
        if split == "shuffled":
            tests = [test for _, test in StratifiedKFold(5, shuffle=True, random_state=seed).split(own, own.label)]
        else:
            tests = own.groupby(split).indices.values()
        for test in tests:
            yield own.index.delete(test), own.index[test]


def score(x, rows, all_folds, pipeline):
    y = rows.label.to_numpy()
    is_binary = len(set(y)) == 2
    rows = rows.assign(right=False, margin=0.0, fold=0)
    for number, (train, test) in enumerate(all_folds):
        fitted = pipeline.model().fit(x[train], y[train])
        rows.loc[test, "right"] = fitted.predict(x[test]) == y[test]
        rows.loc[test, "margin"] = fitted.decision_function(x[test]) if is_binary else 0
        rows.loc[test, "fold"] = number
    result = {"balancedAccuracy": rows.groupby(["label", "subject"]).right.mean().groupby("label").mean().mean()}
    if is_binary:
        owners = rows.assign(owner="" if is_cohort(rows) else rows.subject)
        by_fold = owners.groupby(["owner", "fold"]).apply(lambda part: roc_auc_score(part.label, part.margin))
        result["auc"] = by_fold.groupby("owner").mean().mean()
    if is_binary and is_cohort(rows):
        people = rows.groupby("subject").agg({"label": "first", "margin": "mean"})
        result["peopleRight"] = int(((people.margin > 0) == (people.label == max(y))).sum())
        result["subjectAuc"] = roc_auc_score(people.label, people.margin)
    return {name: round(value, 4) for name, value in result.items()}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dataset", type=Path, help="a plan (.json) or a manifest")
    parser.add_argument("--pipeline", choices=PIPELINES, required=True)
    parser.add_argument("--split", choices=["run", "session", "subject", "shuffled"], default="run")
    parser.add_argument("--window", type=float, default=1, help="seconds")
    parser.add_argument("--hop", type=float, default=0.2)
    parser.add_argument("--folds", type=int, default=10, help="the most folds of a cohort")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--recentre", type=float, metavar="SECONDS", help="whiten covariances by their running mean, without labels")
    args = parser.parse_args()
    pipeline = PIPELINES[args.pipeline]
    if args.dataset.suffix == ".json":
        plan = json.loads(args.dataset.read_text())
        x, rows = load_plan(plan, pipeline, args.recentre)
        all_folds = [(fold["train"], fold["test"]) for fold in plan["folds"]]
    else:
        x, rows = load_manifest(args, pipeline)
        all_folds = folds(rows, args.split, args.seed, args.folds)
    print(json.dumps({"pipeline": args.pipeline, "samples": len(x), **score(x, rows, all_folds, pipeline)}))


if __name__ == "__main__":
    main()
