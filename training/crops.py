"""One training example: a turned, mirrored and rescaled crop, as other radars and years might have shown it."""

from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from frames import CHANNELS, NEIGHBOUR_CHANNELS, SIZE, Floats, Frame
from network import STRIDE, TYPICAL_RADIUS_PIXELS

CROP = 192
UPPER, VELOCITY = 1, 2
COARSE_GRID_SHARE = 0.1
LOW_SECOND_TILT_SHARE = 0.25
CLOSE_SCANS_SHARE = 0.15
LAYER_LOST_SHARE = 0.05


@dataclass
class Crop:
    """`places` is where each second pixel lies from the radar, along the crop's own axes, in half-widths of a frame."""

    channels: Floats
    places: Floats
    circles: Floats
    centre: Floats
    to_frame: Floats

    def in_frame(self, column: float, row: float) -> Floats:
        place: Floats = self.centre + self.to_frame @ (np.array([column, row], np.float32) - CROP / 2)
        return place


def cut(frame: Frame, centre: Floats, random: Generator, gain_spread: float = 0.15) -> Crop:
    """The radar turns with the picture, so radial velocity stays true."""
    angle, scale = random.uniform(0, 2 * np.pi), np.exp(random.uniform(-0.3, 0.35))
    cos, sin, mirror = np.cos(angle), np.sin(angle), random.choice([-1, 1])
    turn = np.array([[cos * mirror, -sin], [sin * mirror, cos]], np.float32)
    to_frame = turn * np.float32(scale)
    along = np.arange(CROP, dtype=np.float32) + 0.5 - CROP / 2
    x, y = (np.float32(centre[i] - SIZE / 2) + to_frame[i, 0] * along + to_frame[i, 1] * along[:, None] for i in (0, 1))
    places = np.stack([turn[0, i] * x[::2, ::2] + turn[1, i] * y[::2, ::2] for i in (0, 1)]) / np.float32(SIZE / 2)
    if random.random() < COARSE_GRID_SHARE:
        x, y = _on_coarse_grid(x, y)
    inside = (np.abs(x) < SIZE / 2 - 0.01) & (np.abs(y) < SIZE / 2 - 0.01)
    index = np.where(inside, (y + SIZE / 2).astype(np.intp) * SIZE + (x + SIZE / 2).astype(np.intp), 0)

    channels = np.zeros((CHANNELS, CROP, CROP), np.float32)
    for channel, layer in [*enumerate(frame.pixels), *((NEIGHBOUR_CHANNELS[n], other) for n, other in frame.neighbours.items())]:
        channels[channel] = layer.take(index)
    gains = np.full(CHANNELS, np.exp(random.normal(0, gain_spread)), np.float32)
    gains[UPPER] *= np.exp(random.normal(0, 0.15))
    gains[VELOCITY] = 1
    channels *= gains[:, None, None] / 255
    channels *= inside
    np.minimum(channels, 1, out=channels)

    circles = frame.circles.copy()
    circles[:, :2] = (circles[:, :2] - centre) @ np.linalg.inv(to_frame).T + CROP / 2
    circles[:, 2] /= scale
    return Crop(channels, places, circles, centre, to_frame)


def vary_radar(channels: Floats, random: Generator, lone_share: float) -> None:
    """A second tilt of 0.9°, scans a few minutes apart, and layers or neighbours that are missing."""
    if random.random() < LOW_SECOND_TILT_SHARE:
        channels[UPPER] += random.uniform(0.3, 0.8) * (channels[0] - channels[UPPER])
    if random.random() < CLOSE_SCANS_SHARE:
        nearer = min(random.uniform(0.4, 1.2), 1)
        for channel in NEIGHBOUR_CHANNELS.values():
            if channels[channel].any():
                channels[channel] += nearer * (channels[0] - channels[channel])
    for channel in (UPPER, VELOCITY):
        if random.random() < LAYER_LOST_SHARE:
            channels[channel] = 0
    lone = random.random() < lone_share
    for side in (-1, 1):
        kept = 0 if lone else random.choice([0, 1, 2], p=[0.08, 0.1, 0.82])
        for steps in range(kept + 1, 3):
            channels[NEIGHBOUR_CHANNELS[side * steps]] = 0


def paste_rings(source: Crop, target: Crop) -> None:
    """The stronger echo wins each pixel, as on a radar, so no edge gives a pasted ring away."""
    along = np.arange(CROP, dtype=np.float32) + 0.5
    mask = np.zeros((CROP, CROP), np.float32)
    for x, y, radius in source.circles:
        reach = np.hypot(along - x, along[:, None] - y) / (radius + 4)
        mask = np.maximum(mask, np.clip((2.0 - reach) / 0.7, 0, 1))
    ring = mask * source.channels[0]
    # A ring that the background would hide would teach the network to guess.
    on_ring = (mask == 1) & (ring > 0.15)
    if on_ring.any():
        target.channels[np.arange(CHANNELS) != VELOCITY] *= min(
            1, 0.6 * ring[on_ring].mean() / (target.channels[0][on_ring].mean() + 1e-6))
    velocity = np.where(ring > target.channels[0], source.channels[VELOCITY], target.channels[VELOCITY])
    shown = source.channels.any((1, 2), keepdims=True)
    target.channels = np.maximum(mask * source.channels, target.channels) * shown
    target.channels[VELOCITY] = velocity
    target.circles, target.places = source.circles, source.places


def _on_coarse_grid(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Before 2008 a gate was 1° by 1 km."""
    distance = np.floor(np.hypot(x, y) / 2) * 2 + 1
    bearing = np.radians(np.floor(np.degrees(np.arctan2(y, x))) + 0.5)
    return distance * np.cos(bearing), distance * np.sin(bearing)


def targets(circles: Floats) -> Floats:
    """For each cell: heat, column and row offset in radii, log radius, and the weights of size and of heat."""
    along = (np.arange(CROP // STRIDE, dtype=np.float32) + 0.5) * STRIDE
    cells = np.zeros((6, len(along), len(along)), np.float32)
    cells[5] = 1
    for x, y, radius in circles[np.argsort(-circles[:, 2])]:
        if max(abs(x - CROP / 2), abs(y - CROP / 2)) > CROP / 2 + radius:
            continue
        radius = max(radius, 2.0)
        spread = max(0.22 * radius, 3.0)
        east, south = np.meshgrid(x - along, y - along)
        heat = np.exp(-(east**2 + south**2) / (2 * spread**2))
        own = (heat > cells[0]) & (heat > 0.05)
        cell_count = 2 * np.pi * (spread / STRIDE) ** 2
        # A wide ring covers many cells, but is still one roost.
        balance = np.minimum(1, (8 / cell_count) ** 0.7)
        values = (heat, east / radius, south / radius, np.log(radius / TYPICAL_RADIUS_PIXELS), heat / cell_count, balance)
        for layer, value in zip(cells, values):
            np.copyto(layer, value, casting="same_kind", where=own)
    return cells
