"""Fine-tune the shipped detector on the days that you have screened. See docs/fine-tuning.md."""

from frames import read_labelled
from train import command_line, train
from weights import SHIPPED_JUDGE, SHIPPED_NETWORK

LEAST_MORNINGS = 3
STEPS = 400
RATE = 3e-4

if __name__ == "__main__":
    parser = command_line(__doc__, STEPS, RATE)
    parser.set_defaults(weights=SHIPPED_NETWORK)
    options = parser.parse_args()
    frames = read_labelled(options.frames, "train")
    mornings = len({frame.morning for frame in frames if len(frame.circles)})
    if mornings < LEAST_MORNINGS:
        raise SystemExit(
            f"Too few reviews to fine-tune on: {mornings} screened days have a roost, and it takes {LEAST_MORNINGS}. "
            "Screen more days, and run `roostcount export training` again."
        )
    train(frames, options, SHIPPED_JUDGE)
