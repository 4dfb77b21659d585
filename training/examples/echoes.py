"""Changing a picture's echoes to what another sky, radar or year might have shown. Channels run from 0 to 1."""

import numpy as np
from numpy.random import Generator

from data.frames import CHANNELS, NEIGHBOUR_CHANNELS, UPPER, VELOCITY, Floats
from examples.crops import CROP, Crop

DECIBELS = 40
LOG_POWER = np.float32(DECIBELS / 10 * np.log(10))
# Below this, a velocity is JPEG's blur of no data.
LEAST_VELOCITY = 0.1
LOW_SECOND_TILT_SHARE = 0.25
CLOSE_SCANS_SHARE = 0.15
LAYER_LOST_SHARE = 0.05
SHORT_RANGE_SHARE = 0.04
WINDY_SHARE, WIND_SPREAD = 0.3, 0.08
CHANCES_OF_NEIGHBOURS_KEPT = (0.08, 0.1, 0.82)
# How far the bright part of a ring must at least stand above a sky that is laid over it. At 0, together they are 3 dB above it.
RING_OVER_SKY_DECIBELS = (0.0, 7.0)
BRIGHT_PERCENTILE = 85


def laid_over(channels: Floats, sky: Floats) -> Floats:
    """What a radar would show of both: their powers add, and the velocity is their mean by power."""
    ours, theirs = _power(channels), _power(sky)
    both = np.minimum(_level(ours + theirs), 1)
    our_say = (ours[0] + 1e-3) * (channels[VELOCITY] > LEAST_VELOCITY) + 1e-9
    their_say = (theirs[0] + 1e-3) * (sky[VELOCITY] > LEAST_VELOCITY)
    both[VELOCITY] = (our_say * channels[VELOCITY] + their_say * sky[VELOCITY]) / (our_say + their_say)
    return both


def add_sky(crop: Crop, sky: Crop, random: Generator) -> None:
    """A ring may end up faint, but not hidden: that would teach the networks to guess."""
    rise = random.uniform(*RING_OVER_SKY_DECIBELS) / DECIBELS
    dimming = max([0, *(rise - _rise_over(sky.channels[0], crop.channels[0], circle) for circle in crop.circles)])
    for channel in NEIGHBOUR_CHANNELS.values():
        if not crop.channels[channel].any():
            sky.channels[channel] = 0
        elif not sky.channels[channel].any():
            sky.channels[channel] = sky.channels[0]
    velocity = sky.channels[VELOCITY] * (sky.channels[0] > dimming)
    sky.channels -= np.float32(dimming)
    np.maximum(sky.channels, 0, out=sky.channels)
    sky.channels[VELOCITY] = velocity
    crop.channels = laid_over(crop.channels, sky.channels)


def vary_strength(crop: Crop, random: Generator, spread: float) -> None:
    """Another calibration. No echo is taken away, since many labelled rings are barely there."""
    velocity = crop.channels[VELOCITY].copy()
    gains = np.full(CHANNELS, random.normal(0, spread)) + random.normal(0, 0.03, CHANNELS)
    gains[UPPER] += random.normal(0, 0.15)
    crop.channels *= np.exp(gains).astype(np.float32)[:, None, None]
    np.clip(crop.channels, 0, 1, out=crop.channels)
    crop.channels[VELOCITY] = velocity


def vary_radar(crop: Crop, random: Generator, lone_share: float) -> None:
    """Wind, a short range, a second tilt of 0.9°, scans a few minutes apart, and layers or neighbours that are missing."""
    channels = crop.channels
    if random.random() < WINDY_SHARE:
        east, south, distance = _from_radar(crop)
        wind = (random.normal(0, WIND_SPREAD) * east + random.normal(0, WIND_SPREAD) * south) / distance
        measured = np.clip((channels[VELOCITY] - LEAST_VELOCITY) * 5, 0, 1)
        channels[VELOCITY] = np.clip(channels[VELOCITY] + measured * wind, 0, 1)
    if random.random() < SHORT_RANGE_SHARE:
        _shorten_range(crop, random)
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
        kept = 0 if lone else random.choice(3, p=CHANCES_OF_NEIGHBOURS_KEPT)
        for steps in range(kept + 1, 3):
            channels[NEIGHBOUR_CHANNELS[side * steps]] = 0


def _power(levels: Floats) -> Floats:
    """No data has no power."""
    power: Floats = np.expm1(levels * LOG_POWER)
    return power


def _level(power: Floats) -> Floats:
    levels: Floats = np.log1p(power) / LOG_POWER
    return levels


def _rise_over(sky: Floats, reflectivity: Floats, circle: Floats) -> float:
    """How far the bright part of a ring, less its own surroundings, stands above the sky. Infinite outside the crop."""
    x, y, radius = circle
    if not (0 <= x < CROP and 0 <= y < CROP):
        return np.inf

    def within(reach: float) -> tuple[slice, slice]:
        return slice(max(int(y - reach), 0), int(y + reach) + 1), slice(max(int(x - reach), 0), int(x + reach) + 1)

    ring, around = reflectivity[within(radius)], reflectivity[within(2 * radius + 4)][::2, ::2]
    bright = ring >= np.percentile(ring, BRIGHT_PERCENTILE)
    own = np.maximum(_power(ring[bright].mean()) - _power(np.median(around)), 0)
    return float(_level(own) - sky[within(radius)][bright].mean())


def _shorten_range(crop: Crop, random: Generator) -> None:
    """The edge of coverage is a circle too. It is put beyond every ring of the crop."""
    distance = _from_radar(crop)[2]
    near = crop.circles[np.abs(crop.circles[:, :2] - CROP / 2).max(1) < CROP / 2 + crop.circles[:, 2]]
    rings_end = np.hypot(*(near[:, :2] - crop.window.radar).T) + near[:, 2] * random.uniform(1, 3)
    crop.channels *= distance < max([random.uniform(distance.min() + 20, distance.max()), *rings_end])


def _from_radar(crop: Crop) -> tuple[Floats, Floats, Floats]:
    along = np.arange(CROP, dtype=np.float32)
    east, south = along - crop.window.radar[0], along[:, None] - crop.window.radar[1]
    return east, south, np.sqrt(east * east + south * south) + np.float32(1e-3)
