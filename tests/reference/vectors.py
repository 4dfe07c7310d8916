"""Shared by the scripts that write reference vectors."""
import json
from pathlib import Path

import numpy as np

TESTS = Path(__file__).resolve().parent.parent


def rounded(values: np.ndarray) -> np.ndarray:
    """Inputs are rounded before use, so the file holds them exactly and stays small."""
    return np.round(values, 3)


def save(project: str, name: str, **arrays: object) -> None:
    """Writes each array flat, row by row, one to a line."""
    lines = [f'"{key}": {json.dumps([float(f"{v:.9g}") for v in np.ravel(value)], separators=(",", ":"))}' for key, value in arrays.items()]
    (TESTS / project / "Vectors" / f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
