"""The exported model: the first network proposes rings, and the judge has a say on each."""

import inspect
from pathlib import Path

import torch
from torch import Tensor, nn

from data.frames import CHANNELS, SIZE
from model.circles import cell_centres, circles_of, overlaps, peaks_of
from model.judge import SIDE, CloseUps, Judge, sampled
from model.network import STRIDE, JpegBlindView

CELLS = SIZE // STRIDE
MOST_RINGS, MOST_VOTERS, MOST_JUDGED = 64, 512, 16
VOTE_OVERLAP, SAME_RING_OVERLAP = 0.35, 0.3
WORTH_JUDGING = 0.1
LOWEST_VERDICT = 0.03
JUDGES_SAY_ON_SCORE, JUDGES_SAY_ON_CIRCLE = 1 / 3, 0.5
# Keeps real rings near 0.5, where the track scorer expects them.
SCORE_SCALE = 0.84


class Detector(nn.Module):
    """Whole frames in, and for each cell a score, column, row and radius in pixels. Only a ring's peak has a score."""

    places: Tensor
    centres: Tensor
    ranks_above: Tensor

    def __init__(self, network: nn.Module, judge: Judge) -> None:
        super().__init__()
        self.view, self.network, self.judge = JpegBlindView(), network, judge
        along = (torch.arange(SIZE // 2) * 2.0 + 1) / (SIZE / 2) - 1
        self.register_buffer("places", torch.stack(torch.meshgrid(along, along, indexing="xy"))[None], persistent=False)
        self.register_buffer("centres", cell_centres(SIZE), persistent=False)
        self.register_buffer("ranks_above", torch.ones(MOST_RINGS, MOST_RINGS).tril(-1), persistent=False)

    def forward(self, frames: Tensor) -> Tensor:
        seen = self.view(frames)
        proposed, cells = self.proposed(seen)
        rings = self.judged(proposed, seen)
        nothing = torch.zeros_like(self.centres).reshape(2, -1).repeat(2, 1)
        return nothing.scatter(1, cells.expand(4, MOST_RINGS), rings[:, [3, 0, 1, 2]].t()).reshape(1, 4, CELLS, CELLS)

    def proposed(self, seen: Tensor) -> tuple[Tensor, Tensor]:
        """Rows of column, row, radius and score, and the cell of each."""
        cells = self.network(seen, self.places)
        circles, scores = circles_of(cells, self.centres), cells[:, :1].sigmoid()
        best, peaks = peaks_of(scores).flatten().topk(MOST_RINGS)

        # The cells that roughly agree with a peak vote on its circle.
        votes, voters = scores.flatten().topk(MOST_VOTERS)
        weights = (overlaps(circles[peaks], circles[voters]) > VOTE_OVERLAP) * votes**2
        voted = (weights @ circles[voters] + 1e-6 * circles[peaks]) / (weights.sum(1, keepdim=True) + 1e-6)
        distinct = (overlaps(voted, voted) * self.ranks_above).amax(1) <= SAME_RING_OVERLAP
        return torch.cat([voted, (best * distinct)[:, None]], 1), peaks

    def judged(self, rings: Tensor, seen: Tensor) -> Tensor:
        strong = (rings[:, 3] > WORTH_JUDGING).float()
        # The best ring is always among them, so that the judge never gets an empty batch.
        chosen = (strong * (self.ranks_above @ strong < MOST_JUDGED) + 1 - self.ranks_above[:, 0]).nonzero()[:, 0]
        close = CloseUps.of(rings[chosen, :3], radar=torch.tensor(SIZE / 2))
        stacked = sampled(seen, close.grid(SIZE).reshape(1, -1, SIDE, 2))
        verdicts = self.judge(close.shown(stacked.reshape(CHANNELS, -1, SIDE, SIDE).transpose(0, 1)))
        unjudged = torch.cat([rings[:, :3], torch.zeros(MOST_RINGS, 1)], 1)
        said = unjudged.index_put((chosen,), torch.cat([close.corrected(verdicts), verdicts[:, :1].sigmoid()], 1))
        score = rings[:, 3:] ** (1 - JUDGES_SAY_ON_SCORE) * said[:, 3:].clamp(min=LOWEST_VERDICT) ** JUDGES_SAY_ON_SCORE
        return torch.cat([rings[:, :3] + JUDGES_SAY_ON_CIRCLE * (said[:, :3] - rings[:, :3]), SCORE_SCALE * score], 1)

    def export(self, path: Path) -> None:
        # Newer PyTorch exports by another route unless told not to, and 1.13 does not know the option.
        classic = {"dynamo": False} if "dynamo" in inspect.signature(torch.onnx.export).parameters else {}
        with torch.no_grad():
            torch.onnx.export(
                self.eval(), (torch.zeros(1, CHANNELS, SIZE, SIZE),), str(path),
                input_names=["frames"], output_names=["circles"], opset_version=17, **classic,
            )
