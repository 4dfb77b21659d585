"""What each network should say of a crop, and what it costs to say otherwise."""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from data.frames import Floats
from examples.crops import CROP
from model.network import STRIDE, TYPICAL_RADIUS_PIXELS

LEAST_RADIUS_PIXELS = 2.0
HEAT_SPREAD_RADII, LEAST_HEAT_SPREAD_PIXELS = 0.22, 3.5
GOOD_CELL_OVERLAP = 0.7
POOR_VERDICT_OVERLAP, GOOD_VERDICT_OVERLAP = 0.15, 0.6
SHAPE_WEIGHT = 1.5


def wanted_cells(circles: Floats) -> Floats:
    """For each cell: heat, column and row offset in radii, log radius, and the weights of size and of heat."""
    along = (np.arange(CROP // STRIDE, dtype=np.float32) + 0.5) * STRIDE
    cells = np.zeros((6, len(along), len(along)), np.float32)
    cells[5] = 1
    for x, y, radius in circles[np.argsort(-circles[:, 2])]:
        if max(abs(x - CROP / 2), abs(y - CROP / 2)) > CROP / 2 + radius:
            continue
        radius = max(radius, LEAST_RADIUS_PIXELS)
        spread = max(HEAT_SPREAD_RADII * radius, LEAST_HEAT_SPREAD_PIXELS)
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


def loss_of_cells(cells: Tensor, wanted: Tensor) -> Tensor:
    # A cell that draws its circle badly should score low, so that scores rank circles as well as roosts.
    heat = wanted[:, 0] * (_overlap(cells[:, 1:].detach(), wanted[:, 1:4]) / GOOD_CELL_OVERLAP).clamp(0.3, 1)
    logit = cells[:, 0]
    surprise = functional.binary_cross_entropy_with_logits(logit, heat, reduction="none")
    focal = (surprise * (logit.sigmoid() - heat) ** 2 * wanted[:, 5]).sum()
    shape = ((cells[:, 1:] - wanted[:, 1:4]).abs().sum(1) * wanted[:, 4]).sum()
    return (focal + SHAPE_WEIGHT * shape) / len(cells)


def loss_of_verdicts(verdicts: Tensor, is_roost: Tensor, wanted: Tensor) -> Tensor:
    overlap = _overlap(verdicts[:, 1:].detach(), wanted)
    quality = ((overlap - POOR_VERDICT_OVERLAP) / (GOOD_VERDICT_OVERLAP - POOR_VERDICT_OVERLAP)).clamp(0, 1)
    shape = ((verdicts[:, 1:] - wanted).abs().sum(1) * is_roost).mean()
    return functional.binary_cross_entropy_with_logits(verdicts[:, 0], quality * is_roost) + shape


def _overlap(given: Tensor, wanted: Tensor) -> Tensor:
    """Intersection over union of each given square with the true one, from offsets in radii and log radii."""
    radius = (given[:, 2:] - wanted[:, 2:]).clamp(-3, 3).exp()
    apart = (given[:, :2] * radius - wanted[:, :2]).abs()
    shared = torch.minimum(radius + 1 - apart, 2 * radius.clamp(max=1)).clamp(min=0).prod(1)
    return shared / (4 + 4 * radius[:, 0] ** 2 - shared)
