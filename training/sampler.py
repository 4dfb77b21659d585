"""Which examples the network sees: roosts, the rest of their frames, and empty skies, above all where it errs."""

import io
from collections import deque
from dataclasses import replace

import numpy as np
from PIL import Image

from crops import CROP, Crop, cut, paste_rings, vary_radar
from frames import NEIGHBOUR_CHANNELS, SIZE, Floats, Frame, Pixels, linked
from network import STRIDE

NEAR_ROOST_SHARE = 0.8
PASTED_SHARE = 0.35
MISTAKE_SHARE = 0.5
MISTAKEN_SCORE = 0.12


def as_jpeg(pixels: Pixels) -> Pixels:
    """Without this the network could tell a roost-free background by its clean pixels."""
    packed = io.BytesIO()
    Image.fromarray(pixels.transpose(1, 2, 0)).save(packed, "JPEG", quality=75)
    return np.ascontiguousarray(np.asarray(Image.open(packed)).transpose(2, 0, 1))


def with_jpeg_copies(backgrounds: list[Frame]) -> list[Frame]:
    return backgrounds + linked([Frame(sky.name, as_jpeg(sky.pixels), sky.circles) for sky in backgrounds])


class CropSampler:
    def __init__(self, frames: list[Frame], backgrounds: list[Frame], seed: int, for_lone_scans: bool) -> None:
        self.background_share, self.lone_share = (0.35, 0.3) if for_lone_scans else (0.3, 0.15)
        self.frames = frames
        self.with_roosts = [frame for frame in frames if len(frame.circles)]
        self.backgrounds = with_jpeg_copies(backgrounds)
        # Two stations gave most of the scans, and a third teaches more than their twentieth.
        stations = [sky.name[:4] for sky in self.backgrounds]
        weights = np.array([stations.count(station) ** -0.5 for station in stations])
        self.background_chances = weights / weights.sum()
        self.mistakes: deque[tuple[Frame, Floats]] = deque(maxlen=600)
        self.random = np.random.default_rng(seed)

    def next(self) -> tuple[Crop, Frame | None]:
        """An example, and its background if it shows nothing else."""
        random, sky = self.random, None
        if self.backgrounds and random.random() < self.background_share:
            crop, sky = self._background()
            if random.random() < PASTED_SHARE:
                paste_rings(self._labelled(near_roost=True), crop)
                sky = None
        else:
            crop = self._labelled(near_roost=random.random() < NEAR_ROOST_SHARE)
        # Empty skies are shown alone more often: that is when they deceive.
        vary_radar(crop.channels, random, self.lone_share if sky is None else 2 * self.lone_share)
        return crop, sky

    def note_scores(self, crop: Crop, sky: Frame, scores: Floats) -> None:
        """Remembers where the network saw a ring in an empty sky, to show it that place again."""
        if scores.max() > MISTAKEN_SCORE:
            row, column = divmod(int(scores.argmax()), CROP // STRIDE)
            self.mistakes.append((sky, crop.in_frame((column + 0.5) * STRIDE, (row + 0.5) * STRIDE)))

    def _labelled(self, near_roost: bool) -> Crop:
        frames = self.with_roosts if near_roost else self.frames
        frame = frames[self.random.integers(len(frames))]
        if near_roost:
            centre = frame.circles[self.random.integers(len(frame.circles)), :2] + self.random.uniform(-70, 70, 2)
        else:
            centre = self._on_an_echo(frame)
        return cut(frame, centre, self.random)

    def _background(self) -> tuple[Crop, Frame]:
        random = self.random
        if self.mistakes and random.random() < MISTAKE_SHARE:
            sky, place = self.mistakes[random.integers(len(self.mistakes))]
            centre = place + random.uniform(-60, 60, 2).astype(np.float32)
        else:
            sky = self.backgrounds[random.choice(len(self.backgrounds), p=self.background_chances)]
            centre = self._on_an_echo(sky)
        if sky.neighbours:
            return cut(sky, centre, random, gain_spread=0.25), sky
        # This scan has no neighbours, so its own are made by letting the echoes drift.
        drift = random.normal(0, random.choice([1.0, 6.0]), 2)
        drifted = {n: np.roll(sky.pixels[0], tuple((n * drift).round().astype(int)), (0, 1)) for n in NEIGHBOUR_CHANNELS}
        crop = cut(replace(sky, neighbours=drifted), centre, random, gain_spread=0.25)
        crop.channels[3:] *= 0.7 + 0.6 * random.random(crop.channels[3:].shape, np.float32)
        return crop, sky

    def _on_an_echo(self, frame: Frame) -> Floats:
        places = self.random.integers(40, SIZE - 40, (40, 2))
        strength = frame.pixels[0, places[:, 1], places[:, 0]] + 2.0
        place: Floats = places[self.random.choice(len(places), p=strength / strength.sum())].astype(np.float32)
        return place
