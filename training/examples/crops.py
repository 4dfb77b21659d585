"""Cutting a turned, mirrored and rescaled square out of a frame. The radar turns with it, so radial velocity stays true."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from data.frames import CHANNELS, NEIGHBOUR_CHANNELS, SIZE, Floats, Frame

CROP = 176
LOG_SCALES = (-0.3, 0.35)
COARSE_GRID_SHARE = 0.1
_ALONG = np.arange(CROP, dtype=np.float32) + 0.5 - CROP / 2


@dataclass(frozen=True)
class Window:
    """Where a crop lies: its centre in pixels from the radar, and the matrix that takes its axes to the frame's."""

    centre: Floats
    to_frame: Floats
    coarse: bool

    @staticmethod
    def around(place: Floats, random: Generator) -> "Window":
        scale = np.float32(np.exp(random.uniform(*LOG_SCALES)))
        return Window(np.asarray(place - SIZE / 2, np.float32), _any_turn(random) * scale, random.random() < COARSE_GRID_SHARE)

    def at_another_bearing(self, random: Generator) -> "Window":
        """As far from the radar, which lies the same way in the crop. So two crops can be laid over each other."""
        turn = _any_turn(random)
        return replace(self, centre=turn @ self.centre, to_frame=turn @ self.to_frame)

    @property
    def scale(self) -> float:
        return float(np.hypot(*self.to_frame[0]))

    @property
    def radar(self) -> Floats:
        return self.in_crop(np.full(2, SIZE / 2, np.float32))

    def places(self) -> Floats:
        """Where each second pixel lies from the radar, along the crop's own axes, in half-widths of a frame."""
        along = _ALONG[::2] + (CROP + 1) / 2
        offsets = np.stack(np.meshgrid(along - self.radar[0], along - self.radar[1]))
        return (offsets * (self.scale / (SIZE / 2))).astype(np.float32)

    def shows_any(self, circles: Floats) -> bool:
        apart = np.abs(self.in_crop(circles[:, :2]) - CROP / 2).max(1)
        return bool((apart < CROP / 2 + circles[:, 2] / self.scale).any())

    def in_frame(self, place: Floats) -> Floats:
        return (SIZE / 2 + self.centre + self.to_frame @ (place - CROP / 2)).astype(np.float32)

    def in_crop(self, places: Floats) -> Floats:
        return ((places - SIZE / 2 - self.centre) @ self.to_frame / self.scale**2 + CROP / 2).astype(np.float32)


@dataclass
class Crop:
    channels: Floats
    circles: Floats
    window: Window


def cut(frame: Frame, window: Window) -> Crop:
    x, y = (window.centre[i] + window.to_frame[i, 0] * _ALONG + window.to_frame[i, 1] * _ALONG[:, None] for i in (0, 1))
    if window.coarse:
        x, y = _on_coarse_grid(x, y)
    inside = np.maximum(np.abs(x), np.abs(y)) < SIZE / 2 - 0.01
    index = ((y + SIZE / 2).astype(np.int32) * SIZE + (x + SIZE / 2).astype(np.int32)) * inside.astype(np.intp)

    pixels = np.zeros((CHANNELS, CROP, CROP), np.uint8)
    for channel, layer in [*enumerate(frame.pixels), *((NEIGHBOUR_CHANNELS[n], other) for n, other in frame.neighbours.items())]:
        pixels[channel] = layer.take(index)
    channels = pixels * (inside / np.float32(255)).astype(np.float32)
    return Crop(channels, np.column_stack([window.in_crop(frame.circles[:, :2]), frame.circles[:, 2] / window.scale]), window)


def _any_turn(random: Generator) -> Floats:
    angle, mirror = random.uniform(0, 2 * np.pi), random.choice([-1, 1])
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos * mirror, -sin], [sin * mirror, cos]], np.float32)


def _on_coarse_grid(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Before 2008 a gate was 1° by 1 km."""
    distance = np.floor(np.hypot(x, y) / 2) * 2 + 1
    bearing = np.radians(np.floor(np.degrees(np.arctan2(y, x))) + 0.5)
    return distance * np.cos(bearing), distance * np.sin(bearing)
