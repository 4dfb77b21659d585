"""Labelled frames on disk: pictures named for their scan, and one table of circles."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from data.labels import read_labels

SIZE = 600
PIXEL_METRES = 500
# The same limit as RoostDetector.NeighbourGap in src/Tracking.
NEIGHBOUR_GAP = timedelta(minutes=15)
# The input channel that shows the scan so many steps away.
NEIGHBOUR_CHANNELS = {-1: 3, 1: 4, -2: 5, 2: 6}
UPPER, VELOCITY = 1, 2
CHANNELS = 3 + len(NEIGHBOUR_CHANNELS)

Pixels = NDArray[np.uint8]
Floats = NDArray[np.float32]


@dataclass
class Frame:
    """One scan. `circles` holds rows of column, row and radius, in pixels, and `neighbours` reflectivity by steps away."""

    name: str
    pixels: Pixels
    circles: Floats
    neighbours: dict[int, Pixels] = field(default_factory=dict)

    @property
    def morning(self) -> str:
        return self.name[:12]

    def channels(self, neighbours: bool = True) -> Floats:
        """The network's input: see docs/detector.md."""
        stack = np.zeros((CHANNELS, SIZE, SIZE), np.float32)
        stack[:3] = self.pixels
        for step, other in self.neighbours.items() if neighbours else ():
            stack[NEIGHBOUR_CHANNELS[step]] = other
        return stack / np.float32(255)


def read_picture(path: Path) -> Pixels:
    """Red, green and blue, one plane after another."""
    try:
        pixels = np.asarray(Image.open(path).convert("RGB"))
    except (OSError, SyntaxError) as error:  # Pillow gives a SyntaxError for some broken PNGs.
        raise SystemExit(f"{path} cannot be read as a picture ({error}). Name a frame's file, or export it again.") from None
    if pixels.shape != (SIZE, SIZE, 3):
        raise SystemExit(f"{path} is {pixels.shape[1]} x {pixels.shape[0]} pixels; frames are {SIZE} x {SIZE}.")
    return np.ascontiguousarray(pixels.transpose(2, 0, 1))


def write_picture(pixels: Pixels, path: Path) -> None:
    """Finely enough that a JPEG loses nothing that the networks see."""
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(pixels.transpose(1, 2, 0)).save(path, quality=98, subsampling=0)


def circle_of(row: dict[str, str]) -> Floats:
    x, y, radius = (float(row[key]) / PIXEL_METRES for key in ("x_m", "y_m", "radius_m"))
    return np.array([SIZE / 2 + x, SIZE / 2 - y, radius], np.float32)


def read_labelled(folder: Path, split: str) -> list[Frame]:
    """The frames of one split, each linked to the scans before and after it."""
    circles: dict[str, list[Floats]] = defaultdict(list)
    for row in read_labels(folder / "labels.csv"):
        if row["split"] == split:
            circles[row["scan"]] += [circle_of(row)] if row["radius_m"] else []
    frames = [
        Frame(name, read_picture(_picture_of(folder, name)), np.array(circles[name], np.float32).reshape(-1, 3))
        for name in sorted(circles)
    ]
    return linked(frames)


def read_backgrounds(paths: list[Path]) -> list[Frame]:
    """Frames that show no roost."""
    return linked([Frame(path.name, read_picture(path), np.zeros((0, 3), np.float32)) for path in sorted(paths)])


def linked(frames: list[Frame]) -> list[Frame]:
    """Gives frames, in order of their names, their neighbours."""
    for index, frame in enumerate(frames):
        for steps in (1, 2):
            if index + steps >= len(frames) or not _follows(frames[index + steps - 1], frames[index + steps]):
                break
            later = frames[index + steps]
            frame.neighbours[steps], later.neighbours[-steps] = later.pixels[0], frame.pixels[0]
    return frames


def _picture_of(folder: Path, name: str) -> Path:
    for path in (folder / f"{name}.png", folder / f"{name}.jpg"):
        if path.is_file():
            return path
    raise SystemExit(f"labels.csv names the frame {name}, which is not in {folder}. Export the frames again.")


def _follows(earlier: Frame, later: Frame) -> bool:
    try:
        first, second = (datetime.strptime(frame.name[4:19], "%Y%m%d_%H%M%S") for frame in (earlier, later))
    except ValueError:
        return False
    return earlier.name[:4] == later.name[:4] and second - first <= NEIGHBOUR_GAP
