"""The first network of versions 1.0 and 1.1, so that weights which were tuned with them can be tuned further."""

from torch import Tensor, nn

from model.network import CELL_VALUES, FEATURES, Residual, convolution, doubled, features_of, laid_out

FIRST_KERNEL = "down4.0.0.weight"
# Where its inputs stand among today's features.
FEATURE_ORDER = [0, 1, 2, 3, 4, 7, 8, 9, 10, 11, 5, 6, 12, 13, 14, 15]


class EarlierNetwork(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.down4 = nn.Sequential(convolution(FEATURES, 16), convolution(16, 32, stride=2), Residual(32))
        self.down8 = nn.Sequential(convolution(32, 64, stride=2), Residual(64), Residual(64))
        self.down16 = nn.Sequential(convolution(64, 96, stride=2), *(Residual(96, d) for d in (1, 2, 3, 1)))
        self.narrow16 = convolution(96, 64, size=1)
        self.up8 = nn.Sequential(Residual(64), convolution(64, 32, size=1))
        self.up4 = Residual(32)
        self.head = nn.Conv2d(32, CELL_VALUES, 1)

    @staticmethod
    def fits(weights: dict[str, Tensor]) -> bool:
        return any(name.startswith("up4.") for name in weights)

    @staticmethod
    def completed(weights: dict[str, Tensor]) -> dict[str, Tensor]:
        """Inputs that the weights of version 1.0 never saw start with no say."""
        unseen = FEATURES - weights[FIRST_KERNEL].size(1)
        kept = {name: value for name, value in weights.items() if not name.startswith("view.")}
        return {**kept, FIRST_KERNEL: nn.functional.pad(weights[FIRST_KERNEL], (0, 0, 0, 0, 0, unseen))}

    def forward(self, seen: Tensor, places: Tensor) -> Tensor:
        at4 = self.down4(laid_out(features_of(seen, places)[:, FEATURE_ORDER]))
        at8 = self.down8(at4)
        at8 = self.up8(at8 + doubled(self.narrow16(self.down16(at8)), like=at8))
        cells: Tensor = self.head(self.up4(at4 + doubled(at8, like=at4)))
        return cells
