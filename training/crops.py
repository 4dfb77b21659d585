"""Training examples: turned, mirrored and rescaled crops, some on roost-free backgrounds."""

import io
from dataclasses import dataclass

import numpy as np
from PIL import Image

from frames import SIZE, Floats, Frame, Pixels
from network import STRIDE, TYPICAL_RADIUS_PIXELS

CROP = 192
NEAR_ROOST_SHARE = 0.75
PASTED_SHARE = 0.4
NEIGHBOUR_LOST_SHARE = 0.1


@dataclass
class Crop:
    channels: Floats
    ranges: Floats
    circles: Floats


def as_jpeg(pixels: Pixels) -> Pixels:
    """Without this the network could tell a roost-free background by its clean pixels."""
    packed = io.BytesIO()
    Image.fromarray(pixels).save(packed, "JPEG", quality=75)
    return np.asarray(Image.open(packed))


class CropSampler:
    def __init__(self, frames: list[Frame], backgrounds: list[Pixels], seed: int, for_lone_scans: bool) -> None:
        self.background_share, self.lone_share = (0.4, 0.45) if for_lone_scans else (0.2, 0.15)
        self.frames = frames
        self.with_roosts = [frame for frame in frames if len(frame.circles)]
        self.backgrounds = [as_jpeg(pixels) for pixels in backgrounds] + (backgrounds if for_lone_scans else [])
        self.random = np.random.default_rng(seed)

    def next(self) -> Crop:
        random = self.random
        if self.backgrounds and random.random() < self.background_share:
            crop = self._background()
            if random.random() < PASTED_SHARE:
                _paste_rings(self._labelled(near_roost=True), crop)
        else:
            crop = self._labelled(near_roost=random.random() < NEAR_ROOST_SHARE)
        lone = random.random() < self.lone_share
        for channel in (3, 4):
            if lone or random.random() < NEIGHBOUR_LOST_SHARE:
                crop.channels[channel] = 0
        return crop

    def _labelled(self, near_roost: bool) -> Crop:
        frames = self.with_roosts if near_roost else self.frames
        frame = frames[self.random.integers(len(frames))]
        if near_roost:
            centre = frame.circles[self.random.integers(len(frame.circles)), :2] + self.random.uniform(-70, 70, 2)
        else:
            centre = self._on_an_echo(frame.pixels)
        return self._cut(frame, centre)

    def _background(self) -> Crop:
        pixels = self.backgrounds[self.random.integers(len(self.backgrounds))]
        # These scans have no neighbours, so theirs are made by letting the echoes drift.
        drift = self.random.normal(0, self.random.choice([1.0, 6.0]), 2).round().astype(int)
        before, after = (np.roll(pixels[..., :1], tuple(sign * drift), (0, 1)) for sign in (-1, 1))
        crop = self._cut(Frame("", pixels, np.zeros((0, 3), np.float32), before, after), self._on_an_echo(pixels))
        crop.channels[3:] *= self.random.normal(1, 0.2, (2, CROP, CROP)).astype(np.float32)
        return crop

    def _on_an_echo(self, pixels: Pixels) -> Floats:
        places = self.random.integers(40, SIZE - 40, (40, 2))
        strength = pixels[places[:, 1], places[:, 0], 0] + 2.0
        place: Floats = places[self.random.choice(len(places), p=strength / strength.sum())].astype(np.float32)
        return place

    def _cut(self, frame: Frame, centre: Floats) -> Crop:
        random = self.random
        angle, scale = random.uniform(0, 2 * np.pi), np.exp(random.uniform(-0.3, 0.35))
        cos, sin, mirror = np.cos(angle), np.sin(angle), random.choice([-1, 1])
        to_frame = (scale * np.array([[cos * mirror, -sin], [sin * mirror, cos]])).astype(np.float32)
        along = np.arange(CROP, dtype=np.float32) + 0.5 - CROP / 2
        x, y = (np.float32(centre[i]) + to_frame[i, 0] * along + to_frame[i, 1] * along[:, None] for i in (0, 1))
        inside = (x >= 0) & (x < SIZE) & (y >= 0) & (y < SIZE)
        index = np.where(inside, y.astype(np.int32) * SIZE + x.astype(np.int32), 0)

        channels = np.zeros((5, CROP, CROP), np.float32)
        channels[:3] = frame.pixels.reshape(-1, 3).take(index, 0).transpose(2, 0, 1)
        for channel, other in ((3, frame.before), (4, frame.after)):
            if other is not None:
                channels[channel] = other.reshape(SIZE * SIZE, -1)[:, 0][index]
        gain = np.exp(random.normal(0, 0.15))
        gains = np.array([gain, gain * np.exp(random.normal(0, 0.15)), 1, gain, gain], np.float32) / 255
        channels = np.minimum(channels * gains[:, None, None] * inside, 1)

        circles = frame.circles.copy()
        circles[:, :2] = (circles[:, :2] - centre) @ np.linalg.inv(to_frame).T + CROP / 2
        circles[:, 2] /= scale
        ranges = np.hypot(x[::2, ::2] - SIZE / 2, y[::2, ::2] - SIZE / 2)[None] / np.float32(SIZE / 2)
        return Crop(channels, ranges, circles)


def _paste_rings(source: Crop, target: Crop) -> None:
    along = np.arange(CROP, dtype=np.float32) + 0.5
    mask = np.zeros((CROP, CROP), np.float32)
    for x, y, radius in source.circles:
        reach = np.hypot(along - x, along[:, None] - y) / (radius + 4)
        mask = np.maximum(mask, np.clip((2.0 - reach) / 0.7, 0, 1))
    target.channels = mask * source.channels + (1 - mask) * target.channels
    target.circles, target.ranges = source.circles, source.ranges


def targets(circles: Floats) -> Floats:
    """For each cell: heat, column and row offset in radii, log radius, and the weights of size and of heat."""
    along = (np.arange(CROP // STRIDE, dtype=np.float32) + 0.5) * STRIDE
    cells = np.zeros((6, len(along), len(along)), np.float32)
    cells[5] = 1
    for x, y, radius in circles[np.argsort(-circles[:, 2])]:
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
