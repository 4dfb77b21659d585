"""Labelled frames on disk: pictures named for their scan, and one table of circles."""

import csv
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

SIZE = 600
PIXEL_METRES = 500
# The same limit as RoostDetector.NeighbourGap in src/Tracking.
NEIGHBOUR_GAP = timedelta(minutes=15)

Pixels = NDArray[np.uint8]
Floats = NDArray[np.float32]


@dataclass
class Frame:
    """One scan. `circles` holds rows of column, row and radius, in pixels."""

    name: str
    pixels: Pixels
    circles: Floats
    before: Pixels | None = None
    after: Pixels | None = None

    def channels(self, neighbours: bool = True) -> Floats:
        """The network's input: see docs/detector.md."""
        stack = np.zeros((5, SIZE, SIZE), np.float32)
        stack[:3] = self.pixels.transpose(2, 0, 1)
        for channel, other in ((3, self.before), (4, self.after)):
            if neighbours and other is not None:
                stack[channel] = other[..., 0]
        return stack / np.float32(255)


def read_picture(path: Path) -> Pixels:
    pixels = np.asarray(Image.open(path).convert("RGB"))
    if pixels.shape != (SIZE, SIZE, 3):
        raise SystemExit(f"{path} is {pixels.shape[1]} x {pixels.shape[0]} pixels; frames are {SIZE} x {SIZE}.")
    return pixels


def read_labelled(folder: Path, split: str) -> list[Frame]:
    """The frames of one split, each linked to the scans just before and after it."""
    table = folder / "labels.csv"
    if not table.is_file():
        raise SystemExit(f"{table} does not exist. Name a folder of frames with its labels.csv.")
    circles: dict[str, list[list[float]]] = defaultdict(list)
    with table.open(encoding="utf-8-sig", newline="") as rows:
        for row in csv.DictReader(rows):
            if row["split"] == split:
                found = circles[row["scan"]]
                if row["radius_m"]:
                    x, y, radius = (float(row[key]) / PIXEL_METRES for key in ("x_m", "y_m", "radius_m"))
                    found.append([SIZE / 2 + x, SIZE / 2 - y, radius])
    frames = [
        Frame(name, read_picture(_picture_of(folder, name)), np.array(circles[name], np.float32).reshape(-1, 3))
        for name in sorted(circles)
    ]
    for earlier, later in zip(frames, frames[1:]):
        if earlier.name[:4] == later.name[:4] and _time(later) - _time(earlier) <= NEIGHBOUR_GAP:
            earlier.after, later.before = later.pixels, earlier.pixels
    return frames


def _picture_of(folder: Path, name: str) -> Path:
    for path in (folder / f"{name}.png", folder / f"{name}.jpg"):
        if path.is_file():
            return path
    raise SystemExit(f"labels.csv names the frame {name}, which is not in {folder}. Export the frames again.")


def _time(frame: Frame) -> datetime:
    return datetime.strptime(frame.name[4:19], "%Y%m%d_%H%M%S")
