"""Weights on disk, with a plain message for each slip."""

import tempfile
from pathlib import Path

import torch
from torch import Tensor, nn

from model.detector import Detector
from model.earlier_network import EarlierNetwork
from model.judge import Judge
from model.network import RingNetwork

SHIPPED = Path(__file__).parent.with_name("roosts.pt")


def read_detector(path: Path) -> Detector:
    if not path.is_file():
        raise SystemExit(f"The weights {path} do not exist. The project's own are training/{SHIPPED.name}.")
    try:
        return _detector_of(torch.load(path, weights_only=True)).eval()
    except Exception:  # PyTorch raises a different error for each kind of wrong file.
        raise SystemExit(f"{path} does not hold a detector's weights. It takes a file like training/{SHIPPED.name}.") from None


def check_place(model: Path) -> None:
    """It is checked before training, so that no work is lost."""
    if model.suffix != ".onnx" or model.is_dir():
        raise SystemExit(f"--out {model} must name a file that ends in .onnx.")
    if model.with_suffix(".pt").is_dir():
        raise SystemExit(f"The weights go to {model.with_suffix('.pt')}, which is a folder. Choose another --out.")
    if model.with_suffix(".pt").resolve() == SHIPPED.resolve():
        raise SystemExit(f"--out {model} would overwrite the project's own {SHIPPED.name}. Choose another name or folder.")
    try:
        model.parent.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=model.parent).close()
    except OSError as error:
        raise SystemExit(f"The folder of --out {model} cannot be written: {error.strerror}. Choose another.") from None


def write_detector(detector: Detector, model: Path) -> None:
    weights = model.with_suffix(".pt")
    torch.save(detector.state_dict(), weights)
    detector.export(model)
    print(f"Wrote {model} and {weights}.", flush=True)


def _detector_of(weights: dict[str, Tensor]) -> Detector:
    network: nn.Module
    if EarlierNetwork.fits(weights):
        # Such a file has no judge.
        network = EarlierNetwork()
        network.load_state_dict(EarlierNetwork.completed(weights))
        return Detector(network, read_detector(SHIPPED).judge)
    is_earlier = EarlierNetwork.fits({name.removeprefix("network."): value for name, value in weights.items()})
    detector = Detector(EarlierNetwork() if is_earlier else RingNetwork(), Judge())
    detector.load_state_dict(weights)
    return detector
