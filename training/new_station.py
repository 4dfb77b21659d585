"""What a station loses by being new to the detector, and what fine-tuning wins back. See docs/validation.md."""

from argparse import Namespace
from pathlib import Path

import numpy as np

import finetune
from evaluate import report
from frames import Frame, read_labelled
from train import command_line, train

SCREENED_MORNINGS = (10, 30)


def measure(options: Namespace) -> None:
    frames = read_labelled(options.frames, "train")
    others = [frame for frame in frames if frame.name[:4] != options.station]
    mornings = sorted({frame.morning for frame in frames if frame.name[:4] == options.station})
    if len(mornings) <= max(SCREENED_MORNINGS):
        raise SystemExit(f"{options.station} has {len(mornings)} mornings, which leaves none to test on. Name another station.")
    np.random.default_rng(options.seed).shuffle(mornings)

    def on(chosen: list[str]) -> list[Frame]:
        return [frame for frame in frames if frame.morning in chosen]

    tested = on(mornings[max(SCREENED_MORNINGS):])
    circles = sum(len(frame.circles) for frame in tested)
    print(f"Tested on {circles} circles of {len(mornings) - max(SCREENED_MORNINGS)} mornings.")

    def trial(name: str, lessons: list[Frame], **changes: object) -> Path:
        out = Path(options.out, f"{name}.onnx")
        settings = Namespace(**{**vars(options), "out": out, "blind": True, **changes})
        # The shipped judge has seen every station.
        print(f"{name}: {report(train(lessons, settings, judge_weights=None), tested)}", flush=True)
        return out.with_suffix(".pt")

    unseen = trial("unseen", others)
    for count in SCREENED_MORNINGS:
        tuning = {"weights": unseen, "backgrounds": [], "steps": finetune.STEPS, "rate": finetune.RATE}
        trial(f"tuned-on-{count}", on(mornings[:count]), **tuning)
    trial("seen", others + on(mornings[:max(SCREENED_MORNINGS)]))


if __name__ == "__main__":
    parser = command_line(__doc__, steps=2500, rate=3e-3)
    parser.add_argument("--station", default="KLIX", help="the station to leave out; --out is a folder here")
    measure(parser.parse_args())
