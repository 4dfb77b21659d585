"""Average precision on labelled frames, to watch training. The documented figures come from the program."""

import numpy as np
import torch
from torch.nn import functional

from frames import Floats, Frame
from network import Detector

LEAST_SCORE = 0.05
SAME_ROOST_OVERLAP = 0.3


def overlaps(circle: Floats, others: Floats) -> Floats:
    """Intersection over union of the squares around circles."""
    low = np.maximum(circle[:2] - circle[2], others[:, :2] - others[:, 2:3])
    high = np.minimum(circle[:2] + circle[2], others[:, :2] + others[:, 2:3])
    shared = np.clip(high - low, 0, None).prod(1)
    ratio: Floats = shared / (4 * circle[2] ** 2 + 4 * others[:, 2] ** 2 - shared)
    return ratio


def detect(detector: Detector, channels: Floats) -> Floats:
    """Rows of column, row, radius and score, best first."""
    with torch.no_grad():
        cells = detector(torch.from_numpy(channels)[None])[0]
    peaks = (cells[0] == functional.max_pool2d(cells[:1], 3, 1, 1)[0]) & (cells[0] >= LEAST_SCORE)
    found = cells[:, peaks].numpy().T[:, [1, 2, 3, 0]]
    kept = np.zeros((0, 4), np.float32)
    for row in found[np.argsort(-found[:, 3])]:
        if not (overlaps(row, kept) > SAME_ROOST_OVERLAP).any():
            kept = np.vstack([kept, row])
    return kept


def average_precision(frames: list[Frame], detections: list[Floats], least_overlap: float) -> float:
    outcomes = []
    for frame, found in zip(frames, detections):
        free = np.ones(len(frame.circles), bool)
        for row in found:
            overlap = overlaps(row, frame.circles) * free
            hit = overlap.max(initial=0) >= least_overlap
            if hit:
                free[overlap.argmax()] = False
            outcomes.append((row[3], hit))
    hits = np.array([hit for _, hit in sorted(outcomes, reverse=True)], float)
    precision = np.maximum.accumulate((hits.cumsum() / np.arange(1, len(hits) + 1))[::-1])[::-1]
    return float((precision * hits).sum() / sum(len(frame.circles) for frame in frames))


def report(detector: Detector, frames: list[Frame]) -> str:
    parts = []
    for name, neighbours in (("with neighbours", True), ("alone", False)):
        found = [detect(detector, frame.channels(neighbours)) for frame in frames]
        strict, loose = (average_precision(frames, found, overlap) for overlap in (0.5, 0.3))
        parts.append(f"{name} {strict:.3f} / {loose:.3f}")
    return "AP at IoU 0.5 / 0.3: " + ", ".join(parts)
