"""Average precision on labelled frames, to watch and judge training. The documented figures come from the program."""

import numpy as np
import torch
from torch import Tensor

from data.frames import Floats, Frame
from model.circles import overlaps
from model.detector import Detector

LEAST_SCORE = 0.05
STRICT_OVERLAP, LOOSE_OVERLAP = 0.5, 0.3


def detect(detector: Detector, channels: Floats) -> Tensor:
    """Rows of column, row, radius and score, best first."""
    with torch.no_grad():
        cells = detector(torch.from_numpy(channels)[None])[0]
    found: Tensor = cells[:, cells[0] >= LEAST_SCORE].t()[:, [1, 2, 3, 0]]
    return found[found[:, 3].argsort(descending=True)]


def average_precision(frames: list[Frame], detections: list[Tensor], least_overlap: float) -> float:
    outcomes = []
    for frame, found in zip(frames, detections):
        free = np.ones(len(frame.circles), bool)
        for score, with_labels in zip(found[:, 3].tolist(), overlaps(found, torch.from_numpy(frame.circles)).numpy()):
            overlap = with_labels * free
            hit = overlap.max(initial=0) >= least_overlap
            if hit:
                free[overlap.argmax()] = False
            outcomes.append((score, hit))
    hits = np.array([hit for _, hit in sorted(outcomes, key=lambda outcome: -outcome[0])], float)
    precision = np.maximum.accumulate((hits.cumsum() / np.arange(1, len(hits) + 1))[::-1])[::-1]
    return float((precision * hits).sum() / sum(len(frame.circles) for frame in frames))


def report(detector: Detector, frames: list[Frame]) -> str:
    parts = []
    for name, neighbours in (("with neighbours", True), ("alone", False)):
        found = [detect(detector, frame.channels(neighbours)) for frame in frames]
        strict, loose = (average_precision(frames, found, overlap) for overlap in (STRICT_OVERLAP, LOOSE_OVERLAP))
        parts.append(f"{name} {strict:.3f} / {loose:.3f}")
    return f"AP at IoU {STRICT_OVERLAP} / {LOOSE_OVERLAP}: " + ", ".join(parts)
