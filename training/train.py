"""Train both networks, and write them as an ONNX file. See docs/fine-tuning.md."""

from argparse import Namespace

from data.frames import read_labelled
from learning.evaluate import report
from learning.loop import command_line, fit, set_up
from model.detector import Detector
from model.judge import Judge
from model.network import RingNetwork
from model.weights import check_place, read_detector, write_detector


def train(options: Namespace, judge_alone: bool = False) -> None:
    set_up(options)
    check_place(options.out)
    frames = read_labelled(options.frames, "train")
    if not any(len(frame.circles) for frame in frames):
        raise SystemExit(f"{options.frames / 'labels.csv'} has no circle whose split is train. Name another folder.")
    validation = [] if options.blind else read_labelled(options.frames, "validation")
    detector = read_detector(options.weights) if options.weights else Detector(RingNetwork(), Judge())
    for averaged in fit(detector, detector.judge if judge_alone else detector, frames, options):
        write_detector(averaged, options.out)
        if validation:
            print(report(averaged, validation), flush=True)


if __name__ == "__main__":
    train(command_line(__doc__, steps=14000, rate=3e-3).parse_args())
