"""Train the roost detector and write it as an ONNX file. See docs/detector.md."""

import argparse
import copy
import math
import time
import warnings
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from crops import CropSampler, targets
from evaluate import report
from frames import SIZE, Frame, read_labelled, read_picture
from network import Detector, RingNetwork

BATCH = 12
WARM_UP_SHARE = 0.03
AVERAGING = 0.995


def loss_of(cells: Tensor, wanted: Tensor) -> Tensor:
    logit, heat = cells[:, 0], wanted[:, 0]
    surprise = functional.binary_cross_entropy_with_logits(logit, heat, reduction="none")
    focal = (surprise * (logit.sigmoid() - heat) ** 2 * wanted[:, 5]).sum()
    shape = ((cells[:, 1:] - wanted[:, 1:4]).abs().sum(1) * wanted[:, 4]).sum()
    return (focal + 1.5 * shape) / len(cells)


def next_batch(sampler: CropSampler) -> tuple[Tensor, Tensor, Tensor]:
    crops = [sampler.next() for _ in range(BATCH)]
    channels = torch.from_numpy(np.stack([crop.channels for crop in crops]))
    ranges = torch.from_numpy(np.stack([crop.ranges for crop in crops]))
    wanted = torch.from_numpy(np.stack([targets(crop.circles) for crop in crops]))
    return channels.contiguous(memory_format=torch.channels_last), ranges, wanted


def export(network: RingNetwork, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    torch.onnx.export(
        Detector(network).eval(), (torch.zeros(1, 5, SIZE, SIZE),), str(path),
        input_names=["frames"], output_names=["circles"], opset_version=17,
    )


def train(frames: list[Frame], options: argparse.Namespace) -> None:
    # PyTorch 1.13 warns of its own internals when it exports, and numpy of the flushing below.
    warnings.simplefilter("ignore", UserWarning)
    torch.manual_seed(options.seed)
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    backgrounds = [read_picture(path) for path in options.backgrounds]
    sampler = CropSampler(frames, backgrounds, options.seed, options.for_lone_scans)
    validation = read_labelled(options.frames, "validation")

    network = RingNetwork()
    if options.weights:
        network.load_state_dict(torch.load(options.weights))
        # A few days are too few to estimate the normalisation from.
        network.eval()
    for parameter in network.parameters():
        if parameter.dim() == 4:
            parameter.data = parameter.data.contiguous(memory_format=torch.channels_last)
    averaged = copy.deepcopy(network).eval()
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    started, losses = time.monotonic(), []
    for step in range(1, options.steps + 1):
        done = step / options.steps
        for group in optimiser.param_groups:
            group["lr"] = options.rate * min(done / WARM_UP_SHARE, 0.51 + 0.49 * math.cos(math.pi * done))
        channels, ranges, wanted = next_batch(sampler)
        loss = loss_of(network(channels, ranges), wanted)
        optimiser.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 5.0)
        optimiser.step()
        for slow, fast in zip(averaged.state_dict().values(), network.state_dict().values()):
            if slow.is_floating_point():
                slow.lerp_(fast, 1 - min(AVERAGING, step / (step + 9)))
        losses.append(loss.item())
        if step % 100 == 0:
            print(f"step {step}: loss {np.mean(losses[-100:]):.3f}, {time.monotonic() - started:.0f} s", flush=True)
        if step % options.save_every == 0 or step == options.steps:
            export(averaged, options.out)
            torch.save(averaged.state_dict(), options.out.with_suffix(".pt"))
            if validation:
                print(report(Detector(averaged).eval(), validation), flush=True)


def command_line(description: str | None, steps: int, rate: float) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("frames", type=Path, help="folder of labelled frames, with labels.csv")
    parser.add_argument("--backgrounds", type=Path, nargs="*", default=[], help="frames that show no roost")
    parser.add_argument("--for-lone-scans", action="store_true", help="show more lone scans, and backgrounds without JPEG too")
    parser.add_argument("--weights", type=Path, help="a .pt file to start from")
    parser.add_argument("--out", type=Path, required=True, help="the ONNX file; the weights go beside it as .pt")
    parser.add_argument("--steps", type=int, default=steps, help="batches to train on")
    parser.add_argument("--save-every", type=int, default=3500, help="steps between saves")
    parser.add_argument("--rate", type=float, default=rate, help="the highest learning rate")
    parser.add_argument("--threads", type=int, default=1, help="cores to use")
    parser.add_argument("--seed", type=int, default=1, help="for the crops and the first weights")
    return parser


if __name__ == "__main__":
    arguments = command_line(__doc__, steps=14000, rate=3e-3).parse_args()
    train(read_labelled(arguments.frames, "train"), arguments)
