"""One style of circle for all labellers, measured against the echo. docs/detector.md gives the reasons."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from data.frames import SIZE, Floats, Pixels

# A smaller ring is a blob, whose edge is that of the beam.
LEAST_RADIUS_PIXELS = 10
LEAST_CIRCLES_OF_A_RUN = 40
_RADII = np.geomspace(0.2, 2.6, 160)
_BEARINGS = np.linspace(0, 2 * np.pi, 180, endpoint=False)
_SMOOTHED_OVER = 9


@dataclass(frozen=True)
class Run:
    """Circles that one labeller seems to have drawn: of one station and year, and rescaled by one factor or by none."""

    station: str
    year: str
    factor: float | None


def echo_edge(reflectivity: Pixels, circle: Floats) -> float | None:
    """In radii: where the ring's mean reflectivity has fallen halfway from its peak to the sky beyond."""
    x, y, radius = circle
    if radius < LEAST_RADIUS_PIXELS:
        return None
    columns = np.clip(x + radius * np.outer(_RADII, np.cos(_BEARINGS)), 0, SIZE - 1).astype(int)
    rows = np.clip(y + radius * np.outer(_RADII, np.sin(_BEARINGS)), 0, SIZE - 1).astype(int)
    means = np.pad(reflectivity[rows, columns].mean(1), _SMOOTHED_OVER // 2, mode="edge")
    profile = np.convolve(means, np.ones(_SMOOTHED_OVER) / _SMOOTHED_OVER, "valid")
    peak = int(profile.argmax())
    outside = profile[peak:]
    return float(_RADII[peak + np.argmax(outside <= (outside[0] + outside.min()) / 2)])


class Styles:
    """Brings each run's median edge to where it lies among all rescaled circles together."""

    def __init__(self, edges: list[tuple[Run, float]]) -> None:
        self.edges: dict[Run, list[float]] = defaultdict(list)
        for run, edge in edges:
            self.edges[run].append(edge)
        self.wanted_edge = float(np.median([edge / run.factor for run, edge in edges if run.factor]))

    def edge_of(self, run: Run) -> float:
        edges = self.edges[run]
        if len(edges) < LEAST_CIRCLES_OF_A_RUN:
            edges = [edge for other, theirs in self.edges.items() if other.station == run.station for edge in theirs]
        return float(np.median(edges))

    def factor_of(self, run: Run) -> float:
        return self.edge_of(run) / self.wanted_edge

    def table(self) -> str:
        lines = [f"Among all rescaled circles, the echo's edge lies at {self.wanted_edge:.2f} radii."]
        for run, edges in self.edges.items():
            rescaled = f"rescaled by {run.factor:.2f} at {np.median(edges) / run.factor:.2f}" if run.factor else "not rescaled"
            lines.append(
                f"{run.station} {run.year}, {len(edges)} circles: as drawn at {np.median(edges):.2f}, {rescaled}. "
                f"Our factor is {self.factor_of(run):.2f}."
            )
        return "\n".join(lines)
