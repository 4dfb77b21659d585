"""The training loop, and the options of every script that uses it."""

import argparse
import copy
import multiprocessing
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch
from torch import nn

from data.frames import Frame, read_backgrounds
from examples.sampler import CropSampler
from learning.lesson import batch_loss
from learning.optimiser import Optimiser
from model.detector import Detector

WARM_UP_SHARE = 0.02
AVERAGED_SHARE = 0.05
LONGEST_GRADIENT = 5.0
STEPS_BETWEEN_LINES = 100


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
    parser.add_argument("--workers", type=int, default=1, help="processes to train with, on Linux; faster than --threads")
    parser.add_argument("--bfloat16", action="store_true", help="twice as fast on a CPU that has it, and far slower on others")
    parser.add_argument("--seed", type=int, default=1, help="for the crops and the first weights")
    return parser


def set_up(options: argparse.Namespace) -> None:
    # PyTorch warns of its own internals when it exports, and numpy of the flushing below.
    warnings.simplefilter("ignore")
    if min(options.steps, options.save_every, options.threads, options.workers) < 1 or not options.rate > 0:
        raise SystemExit("--steps, --save-every, --threads, --workers and --rate must be above 0.")
    if options.workers > 1 and (options.threads > 1 or sys.platform != "linux"):
        raise SystemExit("--workers needs Linux, and one thread each. Give either --workers or --threads.")
    torch.manual_seed(options.seed)
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)


class Course:
    """The steps of one training. Workers take them in turn, and change the shared weights without waiting for each other."""

    def __init__(self, detector: Detector, taught: nn.Module, frames: list[Frame], options: argparse.Namespace) -> None:
        self.detector, self.taught, self.options = detector, taught, options
        self.sampler = CropSampler(frames, read_backgrounds(options.backgrounds), options.seed, options.for_lone_scans)
        self.begun, self.turn = torch.zeros(1, dtype=torch.int64), multiprocessing.Lock()

    def steps(self) -> Iterator[tuple[int, float]]:
        """Gives the number and the loss of each step that this worker takes."""
        options = self.options
        optimiser = Optimiser(self.taught, options.bfloat16)
        while (step := self._next_step()) <= options.steps:
            loss, done = batch_loss(self.detector, self.sampler, options.bfloat16), step / options.steps
            self.taught.zero_grad()
            if loss.isfinite():
                loss.backward()
            if not loss.isfinite() or not nn.utils.clip_grad_norm_(self.taught.parameters(), LONGEST_GRADIENT).isfinite():
                raise SystemExit(f"Training diverged at step {step}. Give a lower --rate than {options.rate:g}.")
            optimiser.step(options.rate * min(done / WARM_UP_SHARE, 1 + WARM_UP_SHARE - done))
            yield step, loss.item()

    def start_helpers(self) -> None:
        for number in range(1, self.options.workers):
            self.detector.share_memory()
            self.begun.share_memory_()
            multiprocessing.get_context("fork").Process(target=self._help, args=(number,), daemon=True).start()

    def _help(self, number: int) -> None:
        self.sampler.random = np.random.default_rng([self.options.seed, number])
        for _ in self.steps():
            pass

    def _next_step(self) -> int:
        with self.turn:
            return int(self.begun.add_(1))


def fit(detector: Detector, taught: nn.Module, frames: list[Frame], options: argparse.Namespace) -> Iterator[Detector]:
    """Trains the part of the detector that is `taught`. Gives the running average of the weights when it is time to save."""
    for parameter in detector.parameters():
        if parameter.dim() == 4:
            parameter.data = parameter.data.contiguous(memory_format=torch.channels_last)
    averaged = copy.deepcopy(detector.eval().requires_grad_(False))
    # A few days are too few to estimate the normalisation from.
    taught.train(options.renormalise or not options.weights).requires_grad_(True)
    course = Course(detector, taught, frames, options)
    course.start_helpers()

    started, losses, before = time.monotonic(), [], 0
    for step, loss in course.steps():
        _average_in(averaged, detector, share=(step - before) / (step - before + AVERAGED_SHARE * step))
        losses.append(loss)
        if step // STEPS_BETWEEN_LINES > before // STEPS_BETWEEN_LINES:
            print(f"step {step}: loss {np.mean(losses):.3f}, {time.monotonic() - started:.0f} s", flush=True)
            losses = []
        if step // options.save_every > before // options.save_every and step < options.steps:
            yield averaged
        before = step
    yield averaged


def _average_in(averaged: Detector, detector: Detector, share: float) -> None:
    for slow, fast in zip(averaged.state_dict().values(), detector.state_dict().values()):
        if slow.is_floating_point():
            slow.lerp_(fast, share)
