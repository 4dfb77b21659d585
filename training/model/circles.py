"""Circles as rows of column, row and radius, in pixels: how they overlap, and how the first network's cells give them."""

import torch
from torch import Tensor
from torch.nn import functional

from model.network import STRIDE, TYPICAL_RADIUS_PIXELS


def overlaps(circles: Tensor, others: Tensor) -> Tensor:
    """Intersection over union of the squares around each of some circles and each of some others."""
    radius, other = circles[:, 2:3], others[:, 2]
    wide, high = (
        torch.minimum(radius + other - (circles[:, axis, None] - others[:, axis]).abs(), 2 * torch.minimum(radius, other)).relu()
        for axis in (0, 1)
    )
    return wide * high / (4 * radius**2 + 4 * other**2 - wide * high)


def cell_centres(picture_side: int) -> Tensor:
    along = (torch.arange(picture_side // STRIDE) + 0.5) * STRIDE
    return torch.stack(torch.meshgrid(along, along, indexing="xy"))


def circles_of(cells: Tensor, centres: Tensor) -> Tensor:
    """The circle of every cell, picture after picture."""
    radius = TYPICAL_RADIUS_PIXELS * cells[:, 3:].exp()
    return torch.cat([centres + cells[:, 1:3] * radius, radius], 1).permute(0, 2, 3, 1).reshape(-1, 3)


def peaks_of(scores: Tensor) -> Tensor:
    """The scores, with 0 wherever a neighbour's is higher."""
    return scores * (scores == functional.max_pool2d(scores, 3, 1, 1))
