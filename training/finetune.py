"""Fine-tune the shipped detector on the days that you have screened. See docs/fine-tuning.md."""

import math
import zlib
from argparse import Namespace

from data.frames import Frame, read_labelled
from learning.evaluate import LOOSE_OVERLAP, average_precision, detect
from learning.loop import command_line, fit, set_up
from model.detector import Detector
from model.weights import SHIPPED, check_place, read_detector, write_detector

LEAST_MORNINGS = 3
SET_ASIDE_SHARE = 0.25
# A smaller gain is no reason to count with another model.
LEAST_GAIN = 0.005
MORNINGS_FOR_A_FAIR_TEST = 8


def set_aside(frames: list[Frame]) -> set[str]:
    """A share of the mornings with a roost, and of those without. A later export sets aside much the same ones."""
    with_roost = {frame.morning for frame in frames if len(frame.circles)}
    if len(with_roost) < LEAST_MORNINGS:
        raise SystemExit(
            f"Too few reviews to fine-tune on: {len(with_roost)} screened days have a roost, and it takes {LEAST_MORNINGS}. "
            "Screen more days, and run `roostcount export training` again."
        )
    chosen: set[str] = set()
    for mornings in (with_roost, {frame.morning for frame in frames} - with_roost):
        shuffled = sorted(mornings, key=lambda morning: zlib.crc32(morning.encode()))
        chosen.update(shuffled[:math.ceil(SET_ASIDE_SHARE * len(mornings))])
    return chosen


def precision_on(frames: list[Frame], detector: Detector) -> float:
    """The overlap is loose, since most screened circles are the present model's own, which it would match exactly."""
    return average_precision(frames, [detect(detector, frame.channels()) for frame in frames], LOOSE_OVERLAP)


def fine_tune(options: Namespace) -> None:
    set_up(options)
    check_place(options.out)
    detector = read_detector(options.weights)
    frames = read_labelled(options.frames, "train")
    mornings = set_aside(frames)
    tested = [frame for frame in frames if frame.morning in mornings]
    before = precision_on(tested, detector)
    *_, tuned = fit(detector, detector, [frame for frame in frames if frame.morning not in mornings], options)
    after = precision_on(tested, tuned)
    print(f"Average precision on the days that were set aside ({len(mornings)}): {before:.3f} before, {after:.3f} tuned.")
    if after < before + LEAST_GAIN:
        raise SystemExit(
            f"The tuned model is not {LEAST_GAIN} better than the present one, so {options.out} was not written. "
            "Keep the present model, and try again when more days are screened."
        )
    if len(mornings) < MORNINGS_FOR_A_FAIR_TEST:
        print("On so few days, a small gain may be chance.")
    write_detector(tuned, options.out)


if __name__ == "__main__":
    parser = command_line(__doc__, steps=400, rate=3e-4)
    parser.set_defaults(weights=SHIPPED)
    fine_tune(parser.parse_args())
