"""Lay the public data out for training and measuring: circles of one style, folds of mornings, and backgrounds."""

import argparse
import csv
import shutil
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from data.frames import Floats, Pixels, circle_of, read_picture, write_picture
from data.sky_runs import read_runs
from data.styles import Run, Styles, echo_edge
from examples.echoes import laid_over

# The mornings that the data calls train are dealt into six folds, and those that it calls validation are the seventh.
DEALT_FOLDS, TEST_FOLD = 6, 0
# Backgrounds that training never sees. Runs of pictures go by their first number, and Level II scans by their names.
TEST_RUNS = (793, 849, 919, 1030, 1131, 1210, 1288)
VALIDATION_RUNS = (809, 968, 1151, 1267)
TEST_SCANS = ("KABR", "KAKQ", "KAMA", "KATX", "KCBW", "KCCX", "KDMX", "KENX", "KLSX", "KTYX", "PAHG", "KTLX2004", "KTLX20190715")
CLEAR_AIR_RUN, CLEAR_AIR_SCANS = 1131, ("KTLX2004", "KTLX20190715")
FIRST_MADE_UP_DAWN, MADE_UP_SCAN_GAP = datetime(2008, 9, 1, 10, 10), timedelta(minutes=6)
DAWN_WITH_ROOSTS = "KDOX20111001"
# Model-labelled: birds seem to take off on these pictures, though in no ring.
PICTURES_WITH_BIRDS = {*range(778, 782), *range(810, 813), *range(833, 837)}


@dataclass
class Label:
    row: dict[str, str]
    rescaled: float | None
    edge: float | None
    split: str

    @property
    def drawn(self) -> float:
        return float(self.row["radius_m"])

    @property
    def run(self) -> Run:
        return Run(self.row["scan"][:4], self.row["scan"][4:8], self.rescaled and round(self.rescaled / self.drawn, 2))


def read_table(path: Path) -> list[dict[str, str]]:
    if not path.is_file():
        raise SystemExit(f"{path} does not exist. Name the folder of the public data.")
    with path.open(newline="") as table:
        return list(csv.DictReader(table))


def read_labels(options: argparse.Namespace) -> list[Label]:
    rows = read_table(options.data / "roost-frames" / "labels.csv")
    rescaled_rows = read_table(options.data / "roost-frames-rescaled.csv")
    rescaled = {(row["scan"], row["track"]): float(row["radius_m"]) for row in rescaled_rows}
    dealt = sorted({row["scan"][:12] for row in rows if row["split"] == "train"})
    folds = {morning: index % DEALT_FOLDS for index, morning in enumerate(dealt)}

    def split_of(scan: str) -> str:
        fold = folds.get(scan[:12], DEALT_FOLDS)
        if fold == TEST_FOLD:
            return "test"
        return "validation" if fold in options.validate_on or scan[:4] == options.without else "train"

    def edge_of(row: dict[str, str]) -> float | None:
        return echo_edge(read_picture(options.data / "roost-frames" / f"{row['scan']}.jpg")[0], circle_of(row))

    return [Label(row, rescaled.get((row["scan"], row["track"])), edge_of(row), split_of(row["scan"])) for row in rows]


def write_frames(labels: list[Label], options: argparse.Namespace) -> None:
    styles = Styles([(label.run, label.edge) for label in labels if label.edge and label.split != "test"])
    print(styles.table())
    folder = options.out / "frames"
    folder.mkdir(parents=True)
    with (folder / "labels.csv").open("w", newline="") as table:
        writer = csv.DictWriter(table, [*labels[0].row, "drawn_radius_m", "rescaled_radius_m"])
        writer.writeheader()
        for label in labels:
            styled = label.drawn * styles.factor_of(label.run)
            radius = (label.rescaled or styled) if options.rescaled_radii else styled
            radii = {"radius_m": round(radius), "drawn_radius_m": label.drawn, "rescaled_radius_m": label.rescaled}
            writer.writerow({**label.row, "split": label.split, **radii})
    for scan in {label.row["scan"] for label in labels}:
        shutil.copy(options.data / "roost-frames" / f"{scan}.jpg", folder)


def write_skies(runs: dict[int, list[Pixels]], options: argparse.Namespace) -> None:
    for day, (first, run) in enumerate(runs.items()):
        validates = options.validate_on and first in VALIDATION_RUNS
        split = "test" if first in TEST_RUNS else "validation" if validates else "train"
        # Their station and times are unknown. A made-up name makes each run a morning of its own.
        start = FIRST_MADE_UP_DAWN + timedelta(days=day)
        for index, pixels in enumerate(run):
            name = f"KDOX{start + index * MADE_UP_SCAN_GAP:%Y%m%d_%H%M%S}.jpg"
            if split != "train" or first + index not in PICTURES_WITH_BIRDS:
                write_picture(pixels, options.out / f"{split}-skies" / name)
    for path in options.level2.glob("*.png"):
        if not path.name.startswith((*TEST_SCANS, DAWN_WITH_ROOSTS)):
            shutil.copy(path, options.out / "train-skies")


def write_summers(labels: list[Label], runs: dict[int, list[Pixels]], options: argparse.Namespace) -> None:
    """The test mornings under each clear-air sky that training does not see, at full strength."""
    skies = {name: [read_picture(path) for path in sorted(options.level2.glob(f"{name}*"))] for name in CLEAR_AIR_SCANS}
    skies[str(CLEAR_AIR_RUN)] = runs[CLEAR_AIR_RUN]
    scans = sorted({label.row["scan"] for label in labels if label.split == "test"})
    for name, run in skies.items():
        if not run:
            raise SystemExit(f"{options.level2} has no frame of {name}. Make it with `roostcount frames`.")
        for index, scan in enumerate(scans):
            frame = read_picture(options.data / "roost-frames" / f"{scan}.jpg")
            both = laid_over(frame / np.float32(255), _played(run, index))
            write_picture((both * 255).round().astype(np.uint8), options.out / f"under-{name}" / f"{scan}.jpg")


def _played(run: list[Pixels], index: int) -> Floats:
    """A run goes to and fro. A lone scan drifts, so that its speckle does not stand still."""
    if len(run) == 1:
        return np.roll(run[0], 2 * (index % 8 - 4), axis=2) / np.float32(255)
    to_and_fro = run + run[-2:0:-1]
    return to_and_fro[index % len(to_and_fro)] / np.float32(255)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the public data")
    parser.add_argument("--level2", type=Path, required=True, help="frames of its Level II scans, from `roostcount frames`")
    parser.add_argument("--out", type=Path, required=True, help="a new folder")
    parser.add_argument("--validate-on", type=int, nargs="*", default=[], help="folds from 1 to 6 to keep from training too")
    parser.add_argument("--without", help="a station to keep from training too")
    parser.add_argument("--rescaled-radii", action="store_true", help="take the rescaled radii as they are, for comparison")
    arguments = parser.parse_args()
    if arguments.out.exists():
        raise SystemExit(f"--out {arguments.out} exists. Name a new folder.")
    all_labels, all_runs = read_labels(arguments), read_runs(arguments.data / "background-frames")
    write_frames(all_labels, arguments)
    write_skies(all_runs, arguments)
    write_summers(all_labels, all_runs, arguments)
