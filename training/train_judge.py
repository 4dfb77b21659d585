"""Train the judge alone, on the rings that a first network proposes. See docs/fine-tuning.md."""

from learning.loop import command_line
from train import train

if __name__ == "__main__":
    options = command_line(__doc__, steps=7000, rate=3e-3).parse_args()
    if not options.weights:
        raise SystemExit("The judge learns from a first network's mistakes. Give that network's --weights.")
    train(options, judge_alone=True)
