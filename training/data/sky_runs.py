"""The public background frames: numbered pictures on a scale of their own, whose runs must be told apart by their looks."""

from pathlib import Path

import numpy as np

from data.frames import SIZE, Pixels, read_picture

# From the data's description: these bring red, green and blue to the scale of the roost frames.
SLOPES, OFFSETS = np.array([1.1, 0.97, 1.1]), np.array([-65, -75, -14])
LEAST_LIKENESS_IN_A_RUN = 0.45
_BLOCK = 10


def read_runs(folder: Path) -> dict[int, list[Pixels]]:
    """Each run, by the number of its first picture."""
    runs: dict[int, list[Pixels]] = {}
    run: list[Pixels] = []
    before = None
    for path in sorted(folder.glob("*.jpg")):
        pixels = read_picture(path)
        blocks = pixels[0].reshape(SIZE // _BLOCK, _BLOCK, SIZE // _BLOCK, _BLOCK).mean((1, 3)).ravel()
        if before is None or np.corrcoef(before, blocks)[0, 1] < LEAST_LIKENESS_IN_A_RUN:
            run = runs[int(path.stem)] = []
        run.append(np.clip(pixels * SLOPES[:, None, None] + OFFSETS[:, None, None], 0, 255).astype(np.uint8))
        before = blocks
    return runs
