"""A small U-Net that marks ring centres and gives each ring's size."""

import torch
from torch import Tensor, nn
from torch.nn import functional

from frames import CHANNELS

STRIDE = 4
PADDED = 608
TYPICAL_RADIUS_PIXELS = 20.0
LUMA = (0.299, 0.587, 0.114)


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


class JpegBlindInput(nn.Module):
    """Keeps at full resolution only what JPEG does: the luma. Each channel alone is seen blurred.

    The labelled frames are JPEG pictures and the product's are not, so the network must not be able to tell.
    """

    blur: Tensor
    luma: Tensor

    def __init__(self) -> None:
        super().__init__()
        taps = torch.tensor([1.0, 3.0, 3.0, 1.0]) / 8
        luma = torch.zeros(4, 3, 2, 2)
        for corner in range(4):
            luma[corner, :, corner // 2, corner % 2] = torch.tensor(LUMA)
        self.register_buffer("blur", torch.outer(taps, taps).repeat(CHANNELS + 1, 1, 1, 1), persistent=False)
        self.register_buffer("luma", luma, persistent=False)

    def forward(self, channels: Tensor) -> tuple[Tensor, Tensor]:
        """At half resolution: the blurred channels, and the luma of each of the four pixels."""
        blurred = functional.conv2d(channels, self.blur, stride=2, padding=1, groups=CHANNELS + 1)
        return blurred, functional.conv2d(channels[:, :3], self.luma, stride=2)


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


class RingNetwork(nn.Module):
    """Gives, for each cell of 4 x 4 pixels: a centre's logit, its offset in radii, and the log radius."""

    def __init__(self) -> None:
        super().__init__()
        self.view = JpegBlindInput()
        self.down4 = nn.Sequential(convolution(16, 16), convolution(16, 32, stride=2), Residual(32))
        self.down8 = nn.Sequential(convolution(32, 64, stride=2), Residual(64), Residual(64))
        self.down16 = nn.Sequential(convolution(64, 96, stride=2), *(Residual(96, d) for d in (1, 2, 3, 1)))
        self.narrow16 = convolution(96, 64, size=1)
        self.up8 = nn.Sequential(Residual(64), convolution(64, 32, size=1))
        self.up4 = Residual(32)
        self.head = nn.Conv2d(32, 4, 1)
        with torch.no_grad():
            self.head.weight.mul_(0.1)
            self.head.get_parameter("bias").copy_(torch.tensor([-4.0, 0.0, 0.0, 0.0]))

    def forward(self, channels: Tensor, places: Tensor) -> Tensor:
        """`channels` ends with an empty one, since the runtime is far faster on multiples of eight.

        `places` is each pixel's offset from the radar at half resolution, as a share of the frame's half-width.
        """
        seen, luma = self.view(channels)
        ranges = (places * places).sum(1, keepdim=True).sqrt()
        # Version 1.0's ten inputs come first, so that its weights still load.
        flowing = flow(seen[:, 2:3], places / (ranges + 1e-6))
        features = torch.cat([seen[:, :5], luma, ranges, seen[:, 5:CHANNELS], *flowing, seen[:, CHANNELS:]], 1)
        at4 = self.down4(laid_out(features))
        at8 = self.down8(at4)
        at8 = self.up8(at8 + _doubled(self.narrow16(self.down16(at8))))
        cells: Tensor = self.head(self.up4(at4 + _doubled(at8)))
        return cells


def _doubled(features: Tensor) -> Tensor:
    doubled: Tensor = functional.interpolate(features, scale_factor=2.0, mode="nearest")
    return doubled
