"""One batch for both networks: the first sees the crops, and the judge close-ups of what the first proposes in them."""

import numpy as np
import torch
from torch import Tensor

from examples.crops import CROP
from examples.sampler import CropSampler, Example
from learning.losses import LEAST_RADIUS_PIXELS, loss_of_cells, loss_of_verdicts, wanted_cells
from model.circles import cell_centres, circles_of, overlaps, peaks_of
from model.detector import Detector
from model.judge import CloseUps, sampled

CROPS, CLOSE_UPS = 16, 32
MOST_LABELLED_CLOSE_UPS = 3
PROPOSAL_SHAKE, LABEL_SHAKE = 0.07, 0.18
SAME_ROOST_OVERLAP = 0.15
# The surer a mistake, the likelier it is to be shown again.
MISTAKEN_SCORES = (0.15, 0.4)
CENTRES = cell_centres(CROP)
# A close-up at a crop's edge would be half empty.
AWAY_FROM_EDGE = ((CENTRES - CROP / 2).abs() < CROP / 2 - 12).all(0)


def batch_loss(detector: Detector, sampler: CropSampler, bfloat16: bool) -> Tensor:
    examples = [sampler.next() for _ in range(CROPS)]
    crops = [example.crop for example in examples]
    seen = detector.view(torch.from_numpy(np.stack([crop.channels for crop in crops])))
    places = torch.from_numpy(np.stack([crop.window.places() for crop in crops]))
    with torch.autocast("cpu", enabled=bfloat16):
        cells = detector.network(seen, places).float().contiguous()
    loss = loss_of_cells(cells, torch.from_numpy(np.stack([wanted_cells(crop.circles) for crop in crops])))
    if not loss.isfinite():
        return loss

    peaks = peaks_of(cells[:, :1].detach().sigmoid())[:, 0] * AWAY_FROM_EDGE
    _note_mistakes(sampler, examples, peaks)
    owners, circles = _to_judge(examples, cells.detach(), peaks)
    close = CloseUps.of(circles, radar=torch.from_numpy(np.stack([crop.window.radar for crop in crops]))[owners])
    shown = close.shown(sampled(seen[owners], close.grid(CROP)))
    with torch.autocast("cpu", enabled=bfloat16):
        verdicts = detector.judge(shown).float()
    is_roost, true_circles = _truth_of(examples, owners, circles)
    return loss + loss_of_verdicts(verdicts, is_roost, close.verdicts_for(true_circles))


def _note_mistakes(sampler: CropSampler, examples: list[Example], peaks: Tensor) -> None:
    for example, scores in zip(examples, peaks.flatten(1)):
        if scores.max() > sampler.random.uniform(*MISTAKEN_SCORES):
            sampler.note_mistake(example, CENTRES.flatten(1)[:, scores.argmax()].numpy())


def _to_judge(examples: list[Example], cells: Tensor, peaks: Tensor) -> tuple[Tensor, Tensor]:
    """A few labelled circles and the surest proposals, all shaken a little, with the crop that each is in."""
    labels, labels_owners = _labels_of(examples)
    inside = ((labels[:, :2] - CROP / 2).abs() < CROP / 2).all(1).nonzero()[:, 0]
    taken = inside[torch.randperm(len(inside))[:MOST_LABELLED_CLOSE_UPS]]
    surest = peaks.flatten().topk(CLOSE_UPS - len(taken)).indices
    proposed = circles_of(cells.clamp(-3, 3), CENTRES)[surest]
    owners = torch.cat([labels_owners[taken], torch.div(surest, peaks[0].numel(), rounding_mode="floor")])
    return owners, torch.cat([_shaken(labels[taken], LABEL_SHAKE), _shaken(proposed, PROPOSAL_SHAKE)])


def _truth_of(examples: list[Example], owners: Tensor, circles: Tensor) -> tuple[Tensor, Tensor]:
    """Whether each circle is on a roost, and that roost's circle, or else its own."""
    labels, labels_owners = _labels_of(examples)
    if not len(labels):
        return torch.zeros(len(circles)), circles
    overlap, nearest = (overlaps(circles, labels) * (owners[:, None] == labels_owners)).max(1)
    is_roost = overlap > SAME_ROOST_OVERLAP
    return is_roost.float(), torch.where(is_roost[:, None], labels[nearest], circles)


def _labels_of(examples: list[Example]) -> tuple[Tensor, Tensor]:
    labels = torch.from_numpy(np.concatenate([example.crop.circles for example in examples])).float()
    labels[:, 2].clamp_(min=LEAST_RADIUS_PIXELS)
    return labels, torch.repeat_interleave(torch.tensor([len(example.crop.circles) for example in examples]))


def _shaken(circles: Tensor, spread: float) -> Tensor:
    shake = torch.randn(len(circles), 3) * spread
    return torch.cat([circles[:, :2] + shake[:, :2] * circles[:, 2:], circles[:, 2:] * shake[:, 2:].exp()], 1)
