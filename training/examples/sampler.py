"""Which examples the networks see: roosts, alone and under other skies, and empty skies, above all where they err."""

import io
from collections import Counter, deque
from dataclasses import dataclass, replace

import numpy as np
from PIL import Image

from data.frames import NEIGHBOUR_CHANNELS, SIZE, Floats, Frame, Pixels, linked
from examples.crops import Crop, Window, cut
from examples.echoes import add_sky, vary_radar, vary_strength

NEAR_ROOST_SHARE = 0.75
UNDER_SKY_SHARE = 0.25
SKIES_TRIED, DAWN_WEIGHT = 3, 0.15
MISTAKE_SHARE, MISTAKES_KEPT = 0.5, 600
STRAY_PIXELS = 54
ROOST_GAIN_SPREAD, SKY_GAIN_SPREAD = 0.15, 0.25
# An echo of 0 to 20 dBZ is like that of insects, and rain is mostly stronger.
CLEAR_AIR_PIXELS = (32, 160)


@dataclass
class Example:
    """`sky` is the frame that it was cut from, if that shows no roost."""

    crop: Crop
    sky: Frame | None = None


class CropSampler:
    def __init__(self, frames: list[Frame], backgrounds: list[Frame], seed: int, for_lone_scans: bool) -> None:
        self.sky_share, self.lone_share = (0.3, 0.3) if for_lone_scans else (0.2, 0.15)
        self.frames = frames
        self.roosts = [(frame, circle) for frame in frames for circle in frame.circles]
        self.skies = backgrounds + linked([replace(sky, pixels=_as_jpeg(sky.pixels), neighbours={}) for sky in backgrounds])
        # A new sky teaches more than the twentieth scan of a run.
        run_lengths = Counter(sky.morning for sky in self.skies)
        weights = np.array([run_lengths[sky.morning] ** -0.7 for sky in self.skies])
        self.sky_chances = weights / weights.sum()
        # Real dawns make good skies too, away from their roosts.
        self.covers = self.skies + frames
        widespread = np.array([_clear_air(cover.pixels[0, ::4, ::4]) for cover in self.covers]) ** 2 + 1e-4
        cover_weights = widespread * np.concatenate([weights, np.full(len(frames), DAWN_WEIGHT)])
        self.cover_chances = cover_weights / cover_weights.sum()
        self.mistakes: deque[tuple[Frame, Floats]] = deque(maxlen=MISTAKES_KEPT)
        self.random = np.random.default_rng(seed)

    def next(self) -> Example:
        if self.skies and self.random.random() < self.sky_share:
            return self._empty_sky()
        crop = self._labelled()
        if self.random.random() < UNDER_SKY_SHARE and (sky := self._sky_for(crop)):
            add_sky(crop, sky, self.random)
        vary_radar(crop, self.random, self.lone_share)
        return Example(crop)

    def note_mistake(self, example: Example, place: Floats) -> None:
        """Remembers where a ring was seen in an empty sky, to show that place again."""
        if example.sky is not None:
            self.mistakes.append((example.sky, example.crop.window.in_frame(place)))

    def _labelled(self) -> Crop:
        random = self.random
        if random.random() < NEAR_ROOST_SHARE:
            frame, circle = self.roosts[random.integers(len(self.roosts))]
            place = self._near(circle[:2])
        else:
            frame = self.frames[random.integers(len(self.frames))]
            place = self._on_an_echo(frame)
        crop = cut(frame, Window.around(place, random))
        vary_strength(crop, random, ROOST_GAIN_SPREAD)
        return crop

    def _empty_sky(self) -> Example:
        random = self.random
        if self.mistakes and random.random() < MISTAKE_SHARE:
            sky, mistaken = self.mistakes[random.integers(len(self.mistakes))]
            place = self._near(mistaken)
        else:
            sky = self.skies[random.choice(len(self.skies), p=self.sky_chances)]
            place = self._on_an_echo(sky)
        crop = self._cut_sky(sky, Window.around(place, random))
        # Empty skies are shown alone more often: that is when they deceive.
        vary_radar(crop, random, 2 * self.lone_share)
        return Example(crop, sky)

    def _sky_for(self, crop: Crop) -> Crop | None:
        """Of a few skies, the one that has most clear-air echo at the crop's distance, and no roost there."""
        tried = self.random.choice(len(self.covers), SKIES_TRIED, p=self.cover_chances)
        choices = [(self.covers[index], crop.window.at_another_bearing(self.random)) for index in tried]
        empty = [(sky, window) for sky, window in choices if not window.shows_any(sky.circles)]
        return self._cut_sky(*max(empty, key=lambda choice: _clear_air(_middle(*choice)))) if empty else None

    def _cut_sky(self, sky: Frame, window: Window) -> Crop:
        if sky.neighbours:
            crop = cut(sky, window)
        else:
            # This scan has no neighbours, so its own are made by letting the echoes drift.
            drift = self.random.normal(0, self.random.choice([1.0, 6.0]), 2)
            drifted = {n: np.roll(sky.pixels[0], tuple((n * drift).round().astype(int)), (0, 1)) for n in NEIGHBOUR_CHANNELS}
            crop = cut(replace(sky, neighbours=drifted), window)
            crop.channels[3:] *= 0.7 + 0.6 * self.random.random(crop.channels[3:].shape, np.float32)
        vary_strength(crop, self.random, SKY_GAIN_SPREAD)
        return crop

    def _near(self, place: Floats) -> Floats:
        return place + self.random.uniform(-STRAY_PIXELS, STRAY_PIXELS, 2).astype(np.float32)

    def _on_an_echo(self, frame: Frame) -> Floats:
        places = self.random.integers(40, SIZE - 40, (40, 2))
        strength = frame.pixels[0, places[:, 1], places[:, 0]] + 2.0
        place: Floats = places[self.random.choice(len(places), p=strength / strength.sum())].astype(np.float32)
        return place


def _middle(sky: Frame, window: Window) -> Pixels:
    column, row = np.clip(window.centre + SIZE / 2, STRAY_PIXELS, SIZE - STRAY_PIXELS).astype(int)
    return sky.pixels[0, row - STRAY_PIXELS:row + STRAY_PIXELS:4, column - STRAY_PIXELS:column + STRAY_PIXELS:4]


def _clear_air(pixels: Pixels) -> float:
    return float(((pixels > CLEAR_AIR_PIXELS[0]) & (pixels < CLEAR_AIR_PIXELS[1])).mean())


def _as_jpeg(pixels: Pixels) -> Pixels:
    """Without this the networks could tell a roost-free background by its clean pixels."""
    packed = io.BytesIO()
    Image.fromarray(pixels.transpose(1, 2, 0)).save(packed, "JPEG", quality=75)
    return np.ascontiguousarray(np.asarray(Image.open(packed)).transpose(2, 0, 1))
