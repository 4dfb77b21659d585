"""The first network: a small U-Net that marks ring centres and gives each ring's size."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from data.frames import CHANNELS

STRIDE = 4
TYPICAL_RADIUS_PIXELS = 20.0
LUMA = (0.299, 0.587, 0.114)
FEATURES = 16
# A score's logit, the centre's offset in radii, and the log radius.
CELL_VALUES = 4
EMPTY_CELL_LOGIT = -4.0


def convolution(inputs: int, outputs: int, stride: int = 1, dilation: int = 1, size: int = 3) -> nn.Sequential:
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, size, stride, dilation * (size // 2), dilation, bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


class Residual(nn.Module):
    def __init__(self, width: int, dilation: int = 1) -> None:
        super().__init__()
        self.body = convolution(width, width, dilation=dilation)

    def forward(self, features: Tensor) -> Tensor:
        return features + self.body(features)


class JpegBlindView(nn.Module):
    """Keeps at full resolution only what JPEG does: the luma. Each channel alone is seen blurred.

    The labelled frames are JPEG pictures and the product's are not, so the networks must not be able to tell.
    """

    kernel: Tensor

    def __init__(self) -> None:
        super().__init__()
        taps = torch.tensor([1.0, 3.0, 3.0, 1.0]) / 8
        # One dense kernel does both, since the runtime is slow to take channels apart.
        kernel = torch.zeros(CHANNELS + 4, CHANNELS, 4, 4)
        for channel in range(CHANNELS):
            kernel[channel, channel] = torch.outer(taps, taps)
        for corner in range(4):
            kernel[CHANNELS + corner, :3, 1 + corner // 2, 1 + corner % 2] = torch.tensor(LUMA)
        self.register_buffer("kernel", kernel, persistent=False)

    def forward(self, channels: Tensor) -> Tensor:
        """At half resolution: the blurred channels, then the luma of each of the four pixels."""
        return functional.conv2d(channels, self.kernel, stride=2, padding=1)


def laid_out(features: Tensor) -> Tensor:
    """Training is faster with the channels last, and the exported graph must not depend on it."""
    return features.contiguous(memory_format=torch.channels_last) if torch.is_grad_enabled() else features


def speed_of(velocity: Tensor) -> tuple[Tensor, Tensor]:
    """The signed speed, and how surely it was measured: blurring mixes it with the 0 of no data."""
    measured = ((velocity - 0.1) * 5).clamp(0, 1)
    return (velocity - 0.5) * measured * 3, measured


def flow(velocity: Tensor, outward: Tensor) -> list[Tensor]:
    """Radial velocity as a vector, and its divergence along the beam: birds that leave a roost part in every direction."""
    speed, measured = speed_of(velocity)

    def slope(left: int, right: int, top: int, bottom: int) -> Tensor:
        def shifted(layer: Tensor, sign: int) -> Tensor:
            return functional.pad(layer, [sign * left, sign * right, sign * top, sign * bottom])

        return (shifted(speed, -1) - shifted(speed, 1)) * shifted(measured, -1) * shifted(measured, 1)

    return [speed * outward, slope(1, -1, 0, 0) * outward[:, :1] + slope(0, 0, 1, -1) * outward[:, 1:]]


def features_of(seen: Tensor, places: Tensor) -> Tensor:
    """`places` is each pixel's offset from the radar, as a share of a frame's half-width."""
    ranges = (places * places).sum(1, keepdim=True).sqrt()
    flowing = flow(seen[:, 2:3], places / (ranges + 1e-6))
    # The runtime is far faster on multiples of sixteen.
    empty = torch.zeros_like(ranges)
    return laid_out(torch.cat([seen, ranges, *flowing, empty], 1))


def doubled(features: Tensor, like: Tensor) -> Tensor:
    larger: Tensor = functional.interpolate(features, scale_factor=2.0, mode="nearest")
    return larger[:, :, :like.size(2), :like.size(3)]


class RingNetwork(nn.Module):
    """From a JpegBlindView, gives the values of each cell of 4 x 4 pixels."""

    def __init__(self) -> None:
        super().__init__()
        self.down4 = nn.Sequential(convolution(FEATURES, 32, stride=2), Residual(32))
        self.down8 = nn.Sequential(convolution(32, 64, stride=2), Residual(64))
        self.down16 = nn.Sequential(convolution(64, 96, stride=2), *(Residual(96, d) for d in (1, 2, 3, 1)))
        self.narrow16 = convolution(96, 64, size=1)
        self.up8 = Residual(64)
        # Each place answers for its four cells, which costs far less than a layer at their resolution.
        self.head = nn.Conv2d(64, 4 * CELL_VALUES, 1)
        with torch.no_grad():
            self.head.weight.mul_(0.1)
            self.head.get_parameter("bias").zero_()[:4] = EMPTY_CELL_LOGIT

    def forward(self, seen: Tensor, places: Tensor) -> Tensor:
        at8 = self.down8(self.down4(features_of(seen, places)))
        at16 = self.narrow16(self.down16(at8))
        cells: Tensor = functional.pixel_shuffle(self.head(self.up8(at8 + doubled(at16, like=at8))), 2)
        return cells
