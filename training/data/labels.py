"""labels.csv, as it was exported or as a spreadsheet saved it. A row that makes no sense is refused, never trained on."""

import codecs
import csv
import io
import math
from pathlib import Path

SPLITS = ("train", "validation", "test")
NUMBERS = ("x_m", "y_m", "radius_m")
COLUMNS = ("scan", "split", *NUMBERS)
# A circle's centre may lie a little outside its frame.
FURTHEST_METRES = 300_000
# A smaller one is in kilometres, or has a point between its thousands.
LEAST_RADIUS_METRES = 100
FIX = "Correct it, or run `roostcount export training` again."


def read_labels(path: Path) -> list[dict[str, str]]:
    """The rows, whose numbers are all sound or all empty."""
    text = _text_of(path).lstrip()
    heading = text.partition("\n")[0]
    table = csv.reader(io.StringIO(text, newline=""), delimiter=max(",;\t", key=heading.count))
    try:
        names = [name.strip().lower() for name in next(table, [])]
        if lacking := [name for name in COLUMNS if name not in names]:
            raise SystemExit(f"{path} has no column {', '.join(lacking)}. {FIX}")
        return [_checked(dict(zip(names, map(str.strip, cells)))) for cells in table if "".join(cells).strip()]
    except (ValueError, csv.Error) as error:
        raise SystemExit(f"{path}, line {table.line_num}: {error}. {FIX}") from None


def _text_of(path: Path) -> str:
    if not path.is_file():
        raise SystemExit(f"{path} does not exist. Name a folder of frames with its labels.csv.")
    try:
        saved = path.read_bytes()
    except OSError as error:
        raise SystemExit(f"{path} cannot be read: {error.strerror}.") from None
    is_wide = saved.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return saved.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")


def _checked(row: dict[str, str]) -> dict[str, str]:
    if any(name not in row for name in COLUMNS):
        raise ValueError("the row is cut short")
    if row["split"].lower() not in SPLITS:
        raise ValueError(f"split is {row['split']!r}, and must be one of {', '.join(SPLITS)}")
    if any(row[name] for name in NUMBERS):
        for name in NUMBERS:
            least = LEAST_RADIUS_METRES if name == "radius_m" else -FURTHEST_METRES
            if not least < _number(row[name]) < FURTHEST_METRES:
                raise ValueError(f"{name} is {row[name]!r}, and must be plain metres from {least} to {FURTHEST_METRES}")
    return {**row, "split": row["split"].lower()}


def _number(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        return math.nan
