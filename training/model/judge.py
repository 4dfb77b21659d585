"""A second network, which takes a close look at each ring that the first one proposes."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from data.frames import CHANNELS, SIZE
from model.network import CELL_VALUES, TYPICAL_RADIUS_PIXELS, Residual, convolution, laid_out, speed_of

SIDE = 32
REACH_RADII, REACH_PIXELS = 1.8, 12.0
_ALONG = (torch.arange(SIDE) + 0.5) / SIDE * 2 - 1
SQUARE = torch.stack(torch.meshgrid(_ALONG, _ALONG, indexing="xy"), 2).reshape(-1, 2)


@dataclass
class CloseUps:
    """A square around each circle. `axes` holds each square's two directions, and `reach` its half-side, in pixels."""

    circles: Tensor
    axes: Tensor
    reach: Tensor
    from_radar: Tensor

    @staticmethod
    def of(circles: Tensor, radar: Tensor) -> "CloseUps":
        """The radar is always to the left, so the judge need not learn each bearing anew."""
        away = circles[:, :2] - radar + 1e-3
        distance = (away * away).sum(1, keepdim=True).sqrt()
        east, south = (away / distance).unbind(1)
        axes = torch.stack([east, south, -south, east], 1).reshape(-1, 2, 2)
        return CloseUps(circles, axes, REACH_RADII * circles[:, 2:, None] + REACH_PIXELS, distance[:, :, None])

    def grid(self, picture_side: int) -> Tensor:
        """Where each square's points lie in the picture, from -1 to 1."""
        half = picture_side / 2
        places = self.circles[:, None, :2] / half - 1 + SQUARE @ (self.axes * self.reach / half)
        return places.reshape(-1, SIDE, SIDE, 2)

    def shown(self, channels: Tensor) -> Tensor:
        """The judge's input: the channels, velocity as a vector, range, the ring's size, and where it was proposed."""
        along = (self.from_radar + self.reach * SQUARE[:, 0].reshape(SIDE, SIDE)) / (SIZE / 2)
        across = self.reach * SQUARE[:, 1].reshape(SIDE, SIDE) / (SIZE / 2)
        ranges = (along * along + across * across).sqrt()
        speed = speed_of(channels[:, 2])[0] / (ranges + 1e-6)
        radius = self.circles[:, 2:, None]
        size = (radius / TYPICAL_RADIUS_PIXELS).log() / 2 + torch.zeros(SIDE, SIDE)
        disc = (-(SQUARE**2).sum(1).reshape(SIDE, SIDE) * (self.reach / radius) ** 2 / 2).exp()
        return torch.cat([channels, torch.stack([speed * along, speed * across, ranges, size, disc], 1)], 1)

    def corrected(self, verdicts: Tensor) -> Tensor:
        radius = self.circles[:, 2:] * verdicts[:, 3:].exp()
        return torch.cat([self.circles[:, :2] + (verdicts[:, None, 1:3] @ self.axes)[:, 0] * radius, radius], 1)

    def verdicts_for(self, true_circles: Tensor) -> Tensor:
        """The last three values of the verdicts that would correct each circle to its true one."""
        offsets = (self.axes @ (true_circles[:, :2] - self.circles[:, :2])[:, :, None])[:, :, 0]
        return torch.cat([offsets / true_circles[:, 2:], (true_circles[:, 2:] / self.circles[:, 2:]).log()], 1)


def sampled(seen: Tensor, grid: Tensor) -> Tensor:
    """The blurred channels of a JpegBlindView, at the points of a grid."""
    return functional.grid_sample(seen[:, :CHANNELS], grid, align_corners=False)


class Judge(nn.Module):
    """Gives, for each close-up: a logit, the centre's offset in radii, and the log of the factor on the radius."""

    def __init__(self) -> None:
        super().__init__()
        self.body = nn.Sequential(
            convolution(CHANNELS + 5, 16),
            convolution(16, 32, stride=2), Residual(32),
            convolution(32, 64, stride=2), Residual(64), Residual(64),
            convolution(64, 96, stride=2), Residual(96),
            nn.Conv2d(96, 128, SIDE // 8, bias=False), nn.BatchNorm2d(128), nn.ReLU(),
        )
        self.head = nn.Conv2d(128, CELL_VALUES, 1)
        with torch.no_grad():
            self.head.weight.mul_(0.1)
            self.head.get_parameter("bias").zero_()

    def forward(self, shown: Tensor) -> Tensor:
        verdicts: Tensor = self.head(self.body(laid_out(shown)))
        return verdicts.flatten(1)
