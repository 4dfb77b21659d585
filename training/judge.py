"""A second network, which takes a close look at each ring that the first one proposes."""

from dataclasses import dataclass

import torch
from torch import Tensor, nn
from torch.nn import functional

from frames import CHANNELS, SIZE
from network import PADDED, TYPICAL_RADIUS_PIXELS, Residual, convolution, laid_out, speed_of

SIDE = 48
REACH_RADII, REACH_PIXELS = 2.2, 16.0
_ALONG = (torch.arange(SIDE) + 0.5) / SIDE * 2 - 1
SQUARE = torch.stack(torch.meshgrid(_ALONG, _ALONG, indexing="xy"), 2).reshape(-1, 2)


@dataclass
class CloseUps:
    """A square around each circle. `axes` holds each square's two directions, and `offsets` its points, in pixels."""

    circles: Tensor
    axes: Tensor
    offsets: Tensor

    @staticmethod
    def of(circles: Tensor, turn: Tensor | None = None) -> "CloseUps":
        """The radar is always to the left, so the judge need not learn each bearing anew."""
        east, south = functional.normalize(circles[:, :2] - SIZE / 2 + 1e-3, dim=1).unbind(1)
        axes = torch.stack([east, south, -south, east], 1).reshape(-1, 2, 2)
        axes = axes if turn is None else turn @ axes
        return CloseUps(circles, axes, SQUARE @ (axes * (REACH_RADII * circles[:, 2:, None] + REACH_PIXELS)))

    @property
    def places(self) -> Tensor:
        return self.circles[:, None, :2] + self.offsets

    def shown(self, channels: Tensor) -> Tensor:
        """The judge's input: the channels, velocity as a vector, range, the ring's size, and where it was proposed."""
        from_radar = (self.places - SIZE / 2) @ self.axes.transpose(1, 2) / (SIZE / 2)
        along, across = (part.reshape(-1, SIDE, SIDE) for part in from_radar.unbind(2))
        ranges = (along * along + across * across).sqrt()
        speed = speed_of(channels[:, 2])[0] / (ranges + 1e-6)
        radius = self.circles[:, 2:, None]
        size = (radius / TYPICAL_RADIUS_PIXELS).log() / 2 + torch.zeros(SIDE, SIDE)
        disc = (-(SQUARE**2).sum(1).reshape(SIDE, SIDE) * (REACH_RADII + REACH_PIXELS / radius) ** 2 / 2).exp()
        return torch.cat([channels, torch.stack([speed * along, speed * across, ranges, size, disc], 1)], 1)

    def corrected(self, verdicts: Tensor) -> Tensor:
        radius = self.circles[:, 2:] * verdicts[:, 3:].exp()
        return torch.cat([self.circles[:, :2] + (verdicts[:, None, 1:3] @ self.axes)[:, 0] * radius, radius], 1)


def sampled(blurred: Tensor, places: Tensor) -> Tensor:
    """Each square's channels, from those of one frame at half resolution."""
    grid = (places / (PADDED / 2) - 1).reshape(1, -1, SIDE, 2)
    return functional.grid_sample(blurred, grid, align_corners=False).reshape(CHANNELS, -1, SIDE, SIDE).transpose(0, 1)


class Judge(nn.Module):
    """Gives, for each close-up: a logit, the centre's offset in radii, and the log of the factor on the radius."""

    def __init__(self) -> None:
        super().__init__()
        self.body = nn.Sequential(
            convolution(CHANNELS + 5, 24, stride=2), Residual(24),
            convolution(24, 48, stride=2), Residual(48), Residual(48),
            convolution(48, 96, stride=2), Residual(96), Residual(96),
            convolution(96, 96, stride=2), nn.Conv2d(96, 128, SIDE // 16, bias=False), nn.BatchNorm2d(128), nn.ReLU(),
        )
        self.head = nn.Conv2d(128, 4, 1)
        with torch.no_grad():
            self.head.weight.mul_(0.1)
            self.head.get_parameter("bias").copy_(torch.tensor([-1.0, 0.0, 0.0, 0.0]))

    def forward(self, shown: Tensor) -> Tensor:
        verdicts: Tensor = self.head(self.body(laid_out(shown)))
        return verdicts.flatten(1)
