"""Weights on disk, with a plain message for each slip."""

from pathlib import Path

import torch
from torch import nn

SHIPPED_NETWORK = Path(__file__).with_name("roosts.pt")
SHIPPED_JUDGE = Path(__file__).with_name("judge.pt")
FIRST_KERNEL = "down4.0.0.weight"


def load(network: nn.Module, path: Path, like: Path) -> None:
    """Inputs that the weights of version 1.0 never saw start with no say."""
    if not path.is_file():
        raise SystemExit(f"The weights {path} do not exist. The project's own are training/{like.name}.")
    try:
        weights = torch.load(path, weights_only=True)
        weights.pop("view.kernel", None)
        if FIRST_KERNEL in weights:
            unseen = network.get_parameter(FIRST_KERNEL).size(1) - weights[FIRST_KERNEL].size(1)
            weights[FIRST_KERNEL] = nn.functional.pad(weights[FIRST_KERNEL], (0, 0, 0, 0, 0, unseen))
        network.load_state_dict(weights)
    except Exception:  # PyTorch raises a different error for each kind of wrong file.
        raise SystemExit(f"{path} does not hold this network's weights. It takes a .pt file like training/{like.name}.") from None


def place_beside(model: Path, suffix: str) -> Path:
    """Where a model's weights are to go. It is checked before training, so that no work is lost."""
    path = model.with_suffix(suffix) if model.suffix == ".onnx" else None
    if path is None or model.is_dir():
        raise SystemExit(f"--out {model} must name a file that ends in .onnx.")
    if path.resolve() in (SHIPPED_NETWORK.resolve(), SHIPPED_JUDGE.resolve()):
        raise SystemExit(f"--out {model} would overwrite the project's own {path.name}. Choose another name or folder.")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(f"The folder of --out {model} cannot be made: {error.strerror}. Choose another.") from None
    return path
