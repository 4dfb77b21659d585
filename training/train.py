"""Train the first network, and write it with the shipped judge as an ONNX file. See docs/fine-tuning.md."""

import argparse
import copy
import time
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from crops import Crop, targets
from detector import Detector
from evaluate import report
from frames import Frame, read_backgrounds, read_labelled
from judge import Judge
from network import RingNetwork
from optimiser import Optimiser
from sampler import CropSampler
from weights import SHIPPED_JUDGE, SHIPPED_NETWORK, load, place_beside

BATCH = 12
WARM_UP_SHARE = 0.02
AVERAGED_SHARE = 0.05
GOOD_OVERLAP = 0.7

Network = TypeVar("Network", bound=nn.Module)


def overlap(given: Tensor, wanted: Tensor) -> Tensor:
    """Intersection over union of each cell's square with the true one, from offsets in radii and log radii."""
    radius = (given[:, 2:] - wanted[:, 2:]).clamp(-3, 3).exp()
    apart = (given[:, :2] * radius - wanted[:, :2]).abs()
    shared = torch.minimum(radius + 1 - apart, 2 * radius.clamp(max=1)).clamp(min=0).prod(1)
    return shared / (4 + 4 * radius[:, 0] ** 2 - shared)


def loss_of(cells: Tensor, wanted: Tensor) -> Tensor:
    # A cell that draws its circle badly should score low, so that scores rank circles as well as roosts.
    heat = wanted[:, 0] * (overlap(cells[:, 1:].detach(), wanted[:, 1:4]) / GOOD_OVERLAP).clamp(0.3, 1)
    logit = cells[:, 0]
    surprise = functional.binary_cross_entropy_with_logits(logit, heat, reduction="none")
    focal = (surprise * (logit.sigmoid() - heat) ** 2 * wanted[:, 5]).sum()
    shape = ((cells[:, 1:] - wanted[:, 1:4]).abs().sum(1) * wanted[:, 4]).sum()
    return (focal + 1.5 * shape) / len(cells)


def stacked(crops: list[Crop]) -> tuple[Tensor, Tensor, Tensor]:
    channels = functional.pad(torch.from_numpy(np.stack([crop.channels for crop in crops])), (0, 0, 0, 0, 0, 1))
    places = torch.from_numpy(np.stack([crop.places for crop in crops]))
    return channels, places, torch.from_numpy(np.stack([targets(crop.circles) for crop in crops]))


def batch_loss(network: RingNetwork, sampler: CropSampler) -> Tensor:
    examples = [sampler.next() for _ in range(BATCH)]
    channels, places, wanted = stacked([crop for crop, _ in examples])
    cells = network(channels, places)
    for (crop, sky), scores in zip(examples, cells[:, 0].detach().sigmoid().numpy()):
        if sky is not None:
            sampler.note_scores(crop, sky, scores)
    return loss_of(cells, wanted)


def prepare(options: argparse.Namespace) -> None:
    # PyTorch warns of its own internals when it exports, and numpy of the flushing below.
    warnings.simplefilter("ignore")
    torch.manual_seed(options.seed)
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    if min(options.steps, options.save_every) < 1 or not options.rate > 0:
        raise SystemExit("--steps, --save-every and --rate must be above 0.")


def fit(network: Network, next_loss: Callable[[], Tensor], options: argparse.Namespace) -> Iterator[Network]:
    """Gives the running average of the weights, whenever it is time to save them."""
    for parameter in network.parameters():
        if parameter.dim() == 4:
            parameter.data = parameter.data.contiguous(memory_format=torch.channels_last)
    averaged = copy.deepcopy(network).eval()
    optimiser = Optimiser(network)
    started, losses = time.monotonic(), []
    for step in range(1, options.steps + 1):
        loss, done = next_loss(), step / options.steps
        network.zero_grad()
        loss.backward()
        if not torch.nn.utils.clip_grad_norm_(network.parameters(), 5.0).isfinite():
            raise SystemExit(f"Training diverged at step {step}. Give a lower --rate than {options.rate:g}.")
        optimiser.step(options.rate * min(done / WARM_UP_SHARE, 1.02 - done))
        losses.append(loss.item())
        for slow, fast in zip(averaged.state_dict().values(), network.state_dict().values()):
            if slow.is_floating_point():
                slow.lerp_(fast, 1 / (1 + AVERAGED_SHARE * step))
        if step % 100 == 0:
            print(f"step {step}: loss {np.mean(losses[-100:]):.3f}, {time.monotonic() - started:.0f} s", flush=True)
        if step % options.save_every == 0 or step == options.steps:
            yield averaged


def train(frames: list[Frame], options: argparse.Namespace, judge_weights: Path | None) -> Detector:
    """Trains the first network, and saves it with a judge that stays as it is."""
    prepare(options)
    saved = place_beside(options.out, ".pt")
    sampler = CropSampler(frames, read_backgrounds(options.backgrounds), options.seed, options.for_lone_scans)
    validation = [] if options.blind else read_labelled(options.frames, "validation")
    network, judge = RingNetwork(), None
    if options.weights:
        load(network, options.weights, like=SHIPPED_NETWORK)
        # A few days are too few to estimate the normalisation from.
        network.train(options.renormalise)
    if judge_weights:
        judge = Judge()
        load(judge, judge_weights, like=SHIPPED_JUDGE)

    for averaged in fit(network, lambda: batch_loss(network, sampler), options):
        detector = Detector(averaged, judge)
        torch.save(averaged.state_dict(), saved)
        detector.export(options.out)
        print(f"Wrote {options.out} and {saved}.", flush=True)
        if validation:
            print(report(detector, validation), flush=True)
    return detector


def command_line(description: str | None, steps: int, rate: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("frames", type=Path, help="folder of labelled frames, with labels.csv")
    parser.add_argument("--backgrounds", type=Path, nargs="*", default=[], help="frames that show no roost")
    parser.add_argument("--for-lone-scans", action="store_true", help="show more lone scans and empty skies")
    parser.add_argument("--blind", action="store_true", help="never read the validation frames")
    parser.add_argument("--weights", type=Path, help="a .pt file to start from")
    parser.add_argument("--renormalise", action="store_true", help="estimate the normalisation of those weights afresh")
    parser.add_argument("--out", type=Path, required=True, help="the ONNX file; the weights go beside it")
    parser.add_argument("--steps", type=int, default=steps, help="batches to train on")
    parser.add_argument("--save-every", type=int, default=3500, help="steps between saves")
    parser.add_argument("--rate", type=float, default=rate, help="the highest learning rate")
    parser.add_argument("--threads", type=int, default=1, help="cores to use")
    parser.add_argument("--seed", type=int, default=1, help="for the crops and the first weights")
    return parser


if __name__ == "__main__":
    arguments = command_line(__doc__, steps=14000, rate=3e-3).parse_args()
    train(read_labelled(arguments.frames, "train"), arguments, SHIPPED_JUDGE)
