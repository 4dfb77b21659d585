"""Train the judge on the rings that a first network proposes, and write both as an ONNX file. See docs/fine-tuning.md."""

from argparse import Namespace

import torch
from torch import Tensor
from torch.nn import functional

from detector import Detector
from frames import read_backgrounds, read_labelled
from judge import Judge
from judge_sampler import JudgeSampler
from network import RingNetwork
from train import command_line, fit, overlap, prepare
from weights import SHIPPED_NETWORK, load, place_beside

BATCH = 48
POOR_OVERLAP, GOOD_OVERLAP = 0.15, 0.6


def loss_of(verdicts: Tensor, wanted: Tensor) -> Tensor:
    is_roost = wanted[:, 0]
    quality = ((overlap(verdicts[:, 1:].detach(), wanted[:, 1:]) - POOR_OVERLAP) / (GOOD_OVERLAP - POOR_OVERLAP)).clamp(0, 1)
    shape = ((verdicts[:, 1:] - wanted[:, 1:]).abs().sum(1) * is_roost).mean()
    return functional.binary_cross_entropy_with_logits(verdicts[:, 0], quality * is_roost) + shape


def train_judge(options: Namespace) -> None:
    if not options.weights or not options.backgrounds:
        raise SystemExit("The judge learns from a first network's mistakes. Give that network's --weights, and --backgrounds.")
    prepare(options)
    saved = place_beside(options.out, ".judge.pt")
    network, judge = RingNetwork(), Judge()
    load(network, options.weights, like=SHIPPED_NETWORK)
    frames, backgrounds = read_labelled(options.frames, "train"), read_backgrounds(options.backgrounds)
    sampler = JudgeSampler(Detector(network, None).eval(), frames, backgrounds, options.seed)

    def loss() -> Tensor:
        shown, wanted = (torch.stack(part) for part in zip(*(sampler.next() for _ in range(BATCH))))
        return loss_of(judge(shown), wanted)

    for averaged in fit(judge, loss, options):
        torch.save(averaged.state_dict(), saved)
        Detector(network, averaged).export(options.out)
        print(f"Wrote {options.out} and {saved}.", flush=True)


if __name__ == "__main__":
    train_judge(command_line(__doc__, steps=7000, rate=4e-3).parse_args())
