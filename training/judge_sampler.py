"""Which close-ups the judge learns from: the rings that the first network proposes, true and false, above all its surest."""

from dataclasses import dataclass

import numpy as np
import torch
from numpy.random import Generator
from torch import Tensor

from crops import UPPER, VELOCITY, vary_radar
from detector import Detector, overlaps
from frames import CHANNELS, NEIGHBOUR_CHANNELS, SIZE, Floats, Frame
from judge import REACH_PIXELS, REACH_RADII, SIDE, CloseUps, sampled
from sampler import with_jpeg_copies

SKY_SHARE, LABEL_SHARE, OVERLAID_SHARE = 0.15, 0.15, 0.4
SAME_ROOST_OVERLAP = 0.15


@dataclass
class Candidate:
    """`blurred` is its frame's channels at half resolution, as bytes, and `labels` its frame's circles."""

    blurred: Tensor
    labels: Tensor
    circle: Floats
    lone: bool

    def channels_at(self, places: Tensor) -> Floats:
        channels: Floats = sampled(self.blurred.float(), places)[0].numpy() / 255
        return channels


class Urn:
    def __init__(self, weighted: list[tuple[Candidate, float]]) -> None:
        self.candidates = [candidate for candidate, _ in weighted]
        self.edges = np.cumsum([weight for _, weight in weighted])

    def draw(self, random: Generator) -> Candidate:
        return self.candidates[int(np.searchsorted(self.edges, random.random() * self.edges[-1]))]


class JudgeSampler:
    def __init__(self, detector: Detector, frames: list[Frame], backgrounds: list[Frame], seed: int) -> None:
        self.random = np.random.default_rng(seed)
        proposed = [pair for frame in frames for pair in _proposed(detector, frame, least_score=0.08)]
        self.proposals = Urn([(ring, score**2 / (2 if ring.lone else 1)) for ring, score in proposed])
        by_frame = {id(ring.blurred): ring for ring, _ in proposed}.values()
        self.labels = Urn([
            (Candidate(ring.blurred, ring.labels, label, lone), share)
            for ring in by_frame for label in ring.labels.numpy() for lone, share in ((True, 0.3), (False, 0.7))
        ])
        stations = [sky.name[:4] for sky in backgrounds]
        self.skies = Urn([
            (ring, score**1.5 * stations.count(sky.name[:4]) ** -0.5)
            for sky in with_jpeg_copies(backgrounds) for ring, score in _proposed(detector, sky, least_score=0.04)
        ])

    def next(self) -> tuple[Tensor, Tensor]:
        """The judge's input, and what it should say: 1 for a roost, then the true circle in the terms of a verdict."""
        random = self.random
        urn = [self.skies, self.labels, self.proposals][random.choice(3, p=[SKY_SHARE, LABEL_SHARE, 1 - SKY_SHARE - LABEL_SHARE])]
        ring = urn.draw(random)
        close = _shaken(ring.circle, random, spread=0.2 if urn is self.labels else 0.12)
        channels = ring.channels_at(close.places)
        if urn is self.skies and not channels[3:].any():
            _make_neighbours(channels, float(close.circles[0, 2]), random)
        if urn is not self.skies and random.random() < OVERLAID_SHARE:
            other = (self.skies if random.random() < 0.5 else self.labels).draw(random)
            _overlay(channels, other.channels_at((close.places - SIZE / 2) @ _turn(random.uniform(0, 2 * np.pi)) + SIZE / 2))
        _vary_echoes(channels, random, gain_spread=0.25 if urn is self.skies else 0.15)
        vary_radar(channels, random, lone_share=float(ring.lone))
        return close.shown(torch.from_numpy(channels)[None])[0], _wanted(close, ring.labels)


def _proposed(detector: Detector, frame: Frame, least_score: float) -> list[tuple[Candidate, float]]:
    with torch.no_grad():
        looks = {lone: detector.proposed(torch.from_numpy(frame.channels(not lone))[None]) for lone in (False, True)}
    blurred, labels = (looks[False][2] * 255).round().byte(), torch.from_numpy(frame.circles).clone()
    labels[:, 2].clamp_(min=2)
    return [
        (Candidate(blurred, labels, ring[:3], lone), float(ring[3]))
        for lone, (rings, _, _) in looks.items() for ring in rings.numpy() if ring[3] > least_score
    ]


def _turn(angle: float, mirror: int = 1) -> Tensor:
    return torch.tensor([[np.cos(angle), np.sin(angle)], [-np.sin(angle) * mirror, np.cos(angle) * mirror]], dtype=torch.float32)


def _shaken(circle: Floats, random: Generator, spread: float) -> CloseUps:
    """Turned only a little: at any bearing, the judge learned far less."""
    x, y, radius = circle
    east, south, wider = random.normal(0, spread, 3)
    moved = torch.tensor([[x + east * radius, y + south * radius, radius * np.exp(wider)]], dtype=torch.float32)
    close = CloseUps.of(moved, _turn(random.normal(0, 0.25), int(random.choice([-1, 1]))))
    close.offsets += close.offsets @ torch.from_numpy(random.normal(0, 0.07, (2, 2))).float()
    return close


def _wanted(close: CloseUps, labels: Tensor) -> Tensor:
    overlap = overlaps(close.circles, labels)[0]
    if not (overlap > SAME_ROOST_OVERLAP).any():
        return torch.zeros(4)
    circle, label = close.circles[0], labels[overlap.argmax()]
    return torch.cat([torch.ones(1), close.axes[0] @ (label[:2] - circle[:2]) / label[2], (label[2:] / circle[2:]).log()])


def _make_neighbours(channels: Floats, radius: float, random: Generator) -> None:
    """For a scan that has none, by letting its echoes drift."""
    drift = random.normal(0, random.choice([1.0, 6.0]), 2) * SIDE / 2 / (REACH_RADII * radius + REACH_PIXELS)
    for steps, channel in NEIGHBOUR_CHANNELS.items():
        drifted = np.roll(channels[0], tuple((steps * drift).round().astype(int)), (0, 1))
        channels[channel] = drifted * random.uniform(0.85, 1.15, (SIDE, SIDE))


def _overlay(channels: Floats, other: Floats) -> None:
    """Another sky, dimmed so as not to hide the ring. Without it the judge knows a ring by its surroundings."""
    for channel in NEIGHBOUR_CHANNELS.values():
        other[channel] = (other[channel] if other[channel].any() else other[0]) * channels[channel].any()
    middle = np.s_[0, SIDE // 3:-SIDE // 3, SIDE // 3:-SIDE // 3]
    if (on_ring := channels[middle] > 0.15).any():
        dimming = min(1, 0.6 * channels[middle][on_ring].mean() / (other[middle][on_ring].mean() + 1e-6))
        velocity = np.where(channels[0] >= dimming * other[0], channels[VELOCITY], other[VELOCITY])
        np.maximum(channels, dimming * other, out=channels)
        channels[VELOCITY] = velocity


def _vary_echoes(channels: Floats, random: Generator, gain_spread: float) -> None:
    """Another sensitivity, contrast, wind and gain, and at times a faded patch."""
    velocity = channels[VELOCITY].copy()
    channels[:] = np.maximum(channels - max(random.normal(0, 0.06), 0), 0) ** np.exp(random.normal(0, 0.2))
    wind = (velocity - 0.5) * random.normal(0, 0.2) + random.normal(0, 0.06)
    channels[VELOCITY] = velocity + ((velocity - 0.1) * 5).clip(0, 1) * wind
    if random.random() < 0.5:
        (column, row), reach = random.integers(0, SIDE, 2), random.integers(4, 10)
        channels[:, max(row - reach, 0):row + reach, max(column - reach, 0):column + reach] *= random.random()
    gains = np.full(CHANNELS, random.normal(0, gain_spread))
    gains[UPPER] += random.normal(0, 0.15)
    gains[3:] += random.normal(0, 0.1, len(NEIGHBOUR_CHANNELS))
    gains[VELOCITY] = 0
    channels[:] = (channels * np.exp(gains)[:, None, None]).clip(0, 1)
