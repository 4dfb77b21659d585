"""Computes a roostcount deposit's totals again from draws.csv, and prints them as CSV.

    python3 recompute.py [--filled | --sums | --index | --trends]

f is a day's screened birds. In each round, p is its probability of being drawn, m its prediction and v that prediction's
variance. recompute.R does the same, function for function.
"""

import csv
import sys
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any, Callable, Hashable, Iterable, Iterator, Optional, TypeVar

import numpy as np
from scipy import optimize, stats

Array = Any
Row = dict[str, str]
Bounded = tuple[float, float, float]
T = TypeVar("T")

NAN = float("nan")
LEAST_DRAWS = 5
STEP_IN_DEVIATIONS = 0.3
LEAST_REMAINDER_IN_DEVIATIONS = 0.3
SEEN_SHARE = 0.6


@dataclass
class Estimate:
    unbiased: float
    confirmed: float
    variance: float
    step_squared: float
    draws: float
    unscreened: float
    early: float = 0  # of what is confirmed, the birds of draws that do not count yet

    @property
    def total(self) -> float:
        return self.confirmed if self.unscreened == 0 else max(self.unbiased, self.confirmed)


def grouped(items: Iterable[T], key: Callable[[T], Hashable]) -> list[list[T]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def numbers(rows: list[Row], column: str) -> Array:
    return np.array([float(row[column] or NAN) for row in rows])


class Season:
    """One station-season. Arrays are by day, or by round and day."""

    def __init__(self, rows: list[Row]) -> None:
        self.facts = rows[0]
        days = list({int(row["day"]): row for row in rows}.values())
        self.birds, self.guess = numbers(days, "screened_birds"), numbers(days, "detector_birds")
        self.mornings, self.unknown_share = numbers(days, "mornings"), numbers(days, "unknown_share")
        self.role, self.judged = (np.array([day[name] for day in days]) for name in ("role", "judged"))
        self.unscreened, self.extra, self.known = (
            np.array([day[name] == "true" for day in days]) for name in ("unscreened", "extra", "known")
        )
        self.dated = sum(1 for day in days if day["date"])
        self.confidence, self.year = float(self.facts["confidence"]), int(self.facts["year"])
        self.has_estimate = self.facts["has_estimate"] == "true"
        rows = [row for row in rows if row["round"]]
        at = ([int(row["round"]) - 1 for row in rows], [int(row["day"]) - 1 for row in rows])

        def by_round(values: Array) -> Array:
            table = np.zeros((max(at[0], default=-1) + 1, len(days)))
            table[at] = values
            return table

        self.p, self.m, self.v, self.weight, self.portion, self.carry = (
            by_round(numbers(rows, name)) for name in ("probability", "prediction", "variance", "weight", "portion", "carry")
        )
        self.drawn = by_round([row["drawn"] == "true" for row in rows]) > 0
        self.estimate = estimate_of(self, np.ones(len(days)))
        self.shown = self.estimate


def over(top: Array, bottom: Array) -> Array:
    """The quotient, or 0 where the divisor is 0."""
    return np.where(bottom > 0, top / np.where(bottom > 0, bottom, 1), 0)


def with_extra_days(season: Season, f: Array, m: Array, v: Array) -> tuple[Array, Array]:
    """Days that were screened by choice count by moving predictions towards f."""
    if not season.extra.any():
        return m, v
    date = np.minimum(np.arange(len(f)), season.dated - 1)
    near = np.exp(-np.abs(date[:, None] - date) / 14)
    drawn = season.drawn.any(axis=0)
    staying = 1 - over((season.p * season.extra) @ near, (season.p * ~drawn) @ near)
    staying = np.where(season.p > 0, np.where(season.extra, 0, np.where(drawn, staying, 1)), 1)
    return m + (1 - staying) * (f - m), v * staying**2


def round_weights(season: Season) -> Array:
    """Each day has a weight of 1 to share among the rounds of a planned sample."""
    portions, covered = season.portion.max(axis=1), 0.0
    for index in reversed(range(len(portions))):
        covered += portions[index] * (1 - covered)
        portions[index] /= covered
    weights = np.zeros(season.p.shape)
    for index, (p, portion, carry) in enumerate(zip(season.p, portions, season.carry.max(axis=1))):
        weights *= carry
        share = 1 if portion >= 1 else over(np.maximum(portion - p, 0), 1 - p) / (2 if index == 0 else 1)
        weights[index] = (p > 0) * share * (1 - weights.sum(axis=0))
    return weights


def day_shares(season: Season, weights: Array, f: Array, m: Array, v: Array) -> tuple[Array, Array, Array]:
    """Each day's share of the estimate, of the variance that the draws show, and of that which the model expected."""
    m, v = with_extra_days(season, f, m, v)
    correction = season.drawn * weights * over(f - m, season.p)
    share = (weights * m + correction).sum(axis=0) + (1 - weights.sum(axis=0)) * f
    return share, ((1 - season.p) * correction**2).sum(axis=0), (weights**2 * v * over(1 - season.p, season.p)).sum(axis=0)


def planned(season: Season, f: Array, m: Array, v: Array) -> tuple[float, float, float]:
    if len(m) == 0:
        return f.sum(), 0, 0
    share, seen, modelled = day_shares(season, round_weights(season), f, m, v)
    rounds, days = np.nonzero(season.drawn & (v > 0))
    random_draws = max(1, (season.portion[rounds, days] > 0).sum())
    model_share = max(1 / random_draws, np.clip(random_draws / 400, 0.1, 0.25))

    # The step allows for one more day like the drawn ones that had birds, and for far more where hardly any had.
    still_open = v[-1] * (season.role != "counts")
    step_squared = 0.0
    if len(days) > 0 and still_open.sum() > 0:
        with_birds = f[days][f[days] > 0]
        errors = np.sort((f[days] - m[rounds, days]) ** 2)[: max(1, len(days) - 1)]
        for_few = min(2000 * errors.mean() / (len(with_birds) + 1) ** 4, 0.1 * still_open.sum())
        left = (still_open > 0).sum()
        share_left = min(1, 1.25 * left / (left + len(days) + season.extra.sum()))
        step_squared = (0.5 * (with_birds**2).sum() / max(1, len(with_birds)) + for_few) * share_left
    return share.sum(), SEEN_SHARE * seen.sum() + model_share * modelled.sum(), step_squared


def single(season: Season, f: Array, m: Array, v: Array) -> tuple[float, float, float]:
    """One day at a time, after Hamilton et al. (2025). A day's weights begin at the first draw that could pick it."""
    if len(m) == 0:
        return f.sum(), 0, 0
    draw = np.arange(1, len(m) + 1)
    left = np.maximum(float(season.facts["population"]) - draw, 0.5)
    weights = (np.sqrt(draw) / (left * (left + 1)))[:, None] * (np.cumsum(season.p, axis=0) > 0)
    weights = over(weights, weights.sum(axis=0))

    def tally(m: Array, v: Array) -> tuple[float, float, float]:
        each = np.where(season.p > 0, m + season.drawn * over(f - m, season.p), f)
        means = (weights * each).sum(axis=0) + (weights.sum(axis=0) == 0) * f
        errors = (weights * (each - means)).sum(axis=1)
        return means.sum(), (errors**2).sum(), STEP_IN_DEVIATIONS**2 * (weights**2 * over(v, season.p)).sum()

    total, variance, step_squared = tally(*with_extra_days(season, f, m, v))
    share_left = 1 - over(season.p @ season.extra, season.p @ ~season.drawn.any(axis=0))
    return total, max(variance, share_left.mean() * tally(m, v)[1]), step_squared


def study_part(season: Season, f: Array, m: Array, v: Array) -> tuple[float, float, float]:
    share, seen, modelled = day_shares(season, season.weight, f, m, v)
    expected, still_open = np.zeros(len(f)), np.zeros(len(f))
    for index, p in enumerate(season.p):
        expected, still_open = np.where(p > 0, m[index], expected), np.where(p > 0, v[index], still_open)
    expected, still_open = np.where(season.role == "counts", f, expected), still_open * (season.role != "counts")

    # Where only every Kth morning is counted, the differences between neighbours give the variance of leaving the others out.
    every = season.mornings
    sampled = np.nonzero((every > 1) & (season.unscreened | ~np.isnan(season.birds)))[0]
    halves = np.diff(expected[sampled]) ** 2 / 2
    scatter = (np.r_[halves[:1], halves] + np.r_[halves, halves[-1:]]) / 2 if len(halves) else expected[sampled] ** 2
    thinning = (every[sampled] * (every[sampled] - 1) * (scatter + still_open[sampled])).sum()
    variance = every**2 @ (SEEN_SHARE * seen + 0.35 * modelled) + thinning
    return every @ share, variance, STEP_IN_DEVIATIONS**2 * (0.5 * every**2 @ modelled + thinning)


def estimate_of(season: Season, factors: Array) -> Estimate:
    """Of the sum over the days of factor times f."""
    birds, design = np.nan_to_num(season.birds) * factors, season.facts["design"]
    tally = {"planned": planned, "single": single, "study": study_part}[design]
    unbiased, variance, step_squared = tally(season, birds * (season.role == "counts"), season.m * factors, season.v * factors**2)
    by_study = season.role == "study"
    is_passed = by_study.any() and birds.sum() > unbiased
    early = 0 if design == "study" or is_passed else birds @ (season.role != "counts")
    unscreened = max(0, season.unscreened.sum() - (by_study & ~np.isnan(season.birds)).sum())
    return Estimate(unbiased, birds.sum(), variance, step_squared, float(season.facts["usable_draws"]), unscreened, early)


def gamma_quantile(mean: float, variance: float, probability: float) -> float:
    if variance == 0 or mean**2 / variance >= 1e4:
        return mean + stats.norm.ppf(probability) * variance**0.5
    return stats.gamma.ppf(probability, mean**2 / variance, scale=variance / mean)


def bounded(one: Estimate, confidence: float) -> Bounded:
    """The total with its interval, after Fay and Feuer (1997). Neither lies below the confirmed birds."""
    if one.unscreened == 0:
        return one.total, one.total, one.total
    shows_variance = (one.variance + one.step_squared / STEP_IN_DEVIATIONS**2) ** 0.5 > 1e-9 * one.total
    if one.draws < LEAST_DRAWS or not shows_variance or (one.early > 0 and one.confirmed > one.unbiased):
        return one.total, NAN, NAN
    tail, step, known = (1 - confidence) / 2, one.step_squared**0.5, one.confirmed - one.early
    if step == 0:
        lower, upper = one.unbiased + stats.norm.ppf([tail, 1 - tail]) * one.variance**0.5
    else:
        rest = max(one.unbiased - known, LEAST_REMAINDER_IN_DEVIATIONS * one.variance**0.5) + step
        lower = known + max(0, gamma_quantile(rest, one.variance, tail) - step)
        upper = known + gamma_quantile(rest, one.variance + step**2, 1 - tail)
    return one.total, min(max(lower, one.confirmed), one.total), max(upper, one.total)


def widened(interval: Bounded, shown: float) -> Bounded:
    return shown, float(np.minimum(interval[1], shown)), float(np.maximum(interval[2], shown))


def added(parts: list[Estimate]) -> Estimate:
    still_open = [part for part in parts if part.unscreened > 0]
    return Estimate(
        sum(part.unbiased if part.unscreened > 0 else part.confirmed for part in parts),
        sum(part.confirmed for part in parts),
        sum(part.variance for part in still_open),
        sum(part.step_squared for part in still_open),
        min((part.draws for part in still_open), default=0),
        sum(part.unscreened for part in still_open),
        sum(part.early for part in still_open),
    )


def year_of_study(seasons: list[Season]) -> Estimate:
    return replace(added([one.estimate for one in seasons]), unbiased=sum(one.estimate.unbiased for one in seasons))


def share_year(seasons: list[Season]) -> None:
    """In a study, the floor at the confirmed birds is put on a year. Its seasons share what lies above."""
    year, parts = year_of_study(seasons), [one.estimate for one in seasons]
    rules = [[part.total - part.confirmed, part.unscreened, part.confirmed, 1] for part in parts]
    weights = next(rule for rule in np.transpose(rules) if rule.sum() > 0)
    for season, weight in zip(seasons, weights / weights.sum()):
        season.shown = replace(season.estimate, unbiased=season.estimate.confirmed + (year.total - year.confirmed) * weight)


def total_of(season: Season) -> Bounded:
    return bounded(season.shown, season.confidence) if season.has_estimate else (NAN, NAN, NAN)


def as_judged(season: Season, factors: Array) -> Estimate:
    """The draws that could be judged stand in for those that could not."""
    judged, unjudged = season.judged == "true", season.judged == "false"
    raised = np.where(judged, factors / max(1 - unjudged_share(season), 1e-9), factors)
    if unjudged_share(season) > 0:
        raised[unjudged] = 0
    one, repeated = estimate_of(season, raised), np.nan_to_num(season.birds) @ (judged * (raised - factors))
    return replace(one, unbiased=one.unbiased - repeated, confirmed=one.confirmed - repeated)


def unjudged_share(season: Season) -> float:
    return 0 if season.estimate.unscreened == 0 else (season.judged == "false").sum() / max(1, (season.judged != "").sum())


def filled_of(season: Season) -> tuple[Bounded, Bounded]:
    """With unknown days filled in from their neighbours: with the whole interval, and with that from screening alone."""
    total = total_of(season) if season.facts["has_filled"] == "true" else (NAN, NAN, NAN)
    day, known, own = np.arange(len(season.known)), season.known, season.estimate
    unknown = ~known & (day < season.dated)
    if np.isnan(total[0]) or not unknown.any():
        return total, total
    apart = np.abs(day[:, None] - day)
    near = np.exp(-apart / 3) * (apart < 62) * known
    lending = over(near * (apart > 0), (near * (apart > 0)).sum(axis=1, keepdims=True))
    lent, unscreened = unknown @ lending, known & np.isnan(season.birds)
    birds, whole = as_judged(season, lent).total, as_judged(season, 1 + lent)
    if unjudged_share(season) > 0:
        judged = as_judged(season, np.ones(len(day)))
        change = unjudged_share(season) * (as_judged(season, unscreened @ lending).total - (judged.total - judged.confirmed))
        birds, whole = max(0, birds + judged.total + change - own.total), replace(whole, unbiased=whole.unbiased + change)

    guess = np.nan_to_num(season.guess) + 1
    rough = known * np.where(unscreened, guess * (own.total - own.confirmed) / max(1, guess @ unscreened), season.birds)
    variance = filling_variance(np.nan_to_num(rough), known, unknown, near, season.dated)
    filling = bounded(Estimate(birds, 0, variance, variance / 2, LEAST_DRAWS, 1), season.confidence)
    filled = total[0] + birds
    screening = widened(bounded(whole, season.confidence), filled) if not np.isnan(total[1]) else (filled, NAN, NAN)
    below = np.hypot(np.maximum(filled - screening[1], total[0] - total[1]), np.nan_to_num(birds - filling[1]))
    above = np.hypot(np.maximum(screening[2] - filled, total[2] - total[0]), np.nan_to_num(filling[2] - birds))
    return (filled, float(np.maximum(total[1], filled - below)), filled + above), screening


def filling_variance(rough: Array, known: Array, unknown: Array, near: Array, days: int) -> float:
    """Each gap's squared level, times the squared relative error of filling any known stretch of its length."""
    quiet, variance = 0.3 * rough[known].mean(), 0.0

    def levels(stretch: slice) -> Array:
        weights = near[stretch].copy()
        weights[:, stretch] = 0
        return over(weights @ rough, weights.sum(axis=1))

    for first, end in np.flatnonzero(np.diff(np.r_[0, unknown, 0])).reshape(-1, 2):
        hidden = [slice(start, start + end - first) for start in range(days - (end - first) + 1)]
        errors = sum((known[one] @ (rough[one] - levels(one))) ** 2 for one in hidden)
        scale = sum((known[one] @ (levels(one) + quiet)) ** 2 for one in hidden)
        variance += over(errors, scale) * (levels(slice(first, end)) + quiet).sum() ** 2
    return variance


def index_of(seasons: list[Season]) -> Iterator[tuple[Season, Bounded, Bounded]]:
    """A study's years, and its index, which fills in what is missing by an effect for each station and each year."""
    years = sorted(grouped([one for one in seasons if one.has_estimate], lambda one: one.year), key=lambda year: year[0].year)
    stations = sorted({one.facts["station"] for year in years for one in year})
    birds, known = np.zeros((2, len(stations), len(years)))
    for column, year in enumerate(years):
        for one in year:
            cell = stations.index(one.facts["station"]), column
            birds[cell], known[cell] = one.shown.total, 1 - one.unknown_share.sum()
    known[known < 1e-9] = 0
    by_year, is_settled = np.ones(len(years)), False
    for _ in range(5000):
        by_station = over(birds.sum(axis=1), known @ by_year)
        by_year, before = over(birds.sum(axis=0), by_station @ known), by_year
        is_settled = over(np.abs(by_year - before), before).max() < 1e-12
        if is_settled:
            break
    mean, fill = np.outer(by_station, by_year) * known, np.outer(by_station, by_year) * (1 - known)
    freedom = (mean > 0).sum() - (by_station > 0).sum() - (by_year > 0).sum() + 1
    dispersion = over((birds - mean) ** 2, mean).sum() / freedom if freedom > 0 else 0.25 * over(mean.sum(), (mean > 0).sum())
    tied = mean > 0
    for _ in stations:
        tied = tied @ (mean > 0).T @ (mean > 0)

    for column, year in enumerate(years):
        total, lower, upper = bounded(year_of_study(year), year[0].confidence)
        lacking, seen = ((by_station > 0) & side for side in (known[:, column] < 1, known[:, column] > 0))
        is_tied = is_settled and seen.any() and (by_year[column] == 0 or tied[lacking, column].all())
        filled = fill[:, column].sum() if (is_tied if lacking.any() else known[:, column].any()) else NAN
        spread = filled + over(filled**2, total) + over(fill[:, column] ** 2, birds.sum(axis=1)).sum()
        reach = stats.norm.ppf((1 + year[0].confidence) / 2) * (dispersion * spread) ** 0.5
        scale, index = 1 + over(filled, total), total + filled
        below, above = np.hypot(scale * (total - lower), np.minimum(reach, filled)), np.hypot(scale * (upper - total), reach)
        yield year[0], (total, lower, upper), (index, np.maximum(lower, index - below), index + above)


def reach_in_runs(years: Array, logs: Array, confidence: float) -> float:
    """A study's years may come in runs, so t intervals for several correlations are mixed by their restricted likelihood."""
    design, errors, likelihoods = np.c_[np.ones(len(years)), years], [], []
    freedom, weights = len(years) - 2, years / (years @ years)
    for correlation in np.arange(8) / 10:
        together = correlation ** np.abs(years[:, None] - years)
        inverse = np.linalg.inv(together)
        information = design.T @ inverse @ design
        residuals = logs - design @ np.linalg.solve(information, design.T @ inverse @ logs)
        scatter = max(residuals @ inverse @ residuals / freedom, 1e-300)
        errors.append((scatter * weights @ together @ weights) ** 0.5)
        likelihoods.append(-(np.linalg.slogdet(together)[1] + np.linalg.slogdet(information)[1] + freedom * np.log(scatter)) / 2)
    mix, level = np.exp(np.array(likelihoods) - max(likelihoods)), (1 + confidence) / 2
    farthest = 2 * stats.t.ppf(level, freedom) * max(errors)
    return optimize.brentq(lambda reach: mix @ stats.t.cdf(reach / np.array(errors), freedom) / mix.sum() - level, 0, farthest)


def trend_of(points: dict[int, Bounded], confidence: float, in_runs: bool = False) -> list[float]:
    """Percent a year, its interval, and the interval from screening alone (Zou and Donner 2008)."""
    if len(points) < 3 or min(lower for _, lower, _ in points.values()) <= 0:
        return [NAN] * 5
    years = np.array(list(points)) - np.mean(list(points))
    logs, lowers, uppers = np.log(list(points.values())).T
    weights = years / (years @ years)
    slope = weights @ logs
    below = np.linalg.norm(weights * (np.where(weights > 0, lowers, uppers) - logs))
    above = np.linalg.norm(weights * (np.where(weights > 0, uppers, lowers) - logs))
    scatter = ((logs - logs.mean() - slope * years) ** 2).sum() / (len(years) - 2)
    reach = stats.t.ppf((1 + confidence) / 2, len(years) - 2) * (scatter / (years @ years)) ** 0.5
    reach = max(reach, reach_in_runs(years, logs, confidence) if in_runs else 0)
    return list(100 * np.expm1(slope + np.array([0, -max(reach, below), max(reach, above), -below, above])))


def pooled(stations: list[Bounded]) -> Bounded:
    birds, lowers, uppers = np.transpose(stations)
    return birds.sum(), birds.sum() - np.linalg.norm(birds - lowers), birds.sum() + np.linalg.norm(uppers - birds)


def is_study(seasons: list[Season]) -> bool:
    return any(not np.isnan(one.unknown_share[0]) for one in seasons)


def trends(seasons: list[Season]) -> Iterator[list[Any]]:
    confidence = seasons[0].confidence
    for series in grouped(seasons, lambda one: None if is_study(seasons) else one.facts["series"]):
        stations = {}
        for own in grouped(series, lambda one: one.facts["station"]):
            points = {one.year: filled_of(one)[1] for one in own}
            stations[own[0].facts["station"]] = points = {year: at for year, at in points.items() if not np.isnan(at[1])}
            yield [own[0].facts["station"], *trend_of(points, confidence)]
        if is_study(seasons):
            # A year's interval reaches zero if no bird of it is confirmed. For the trend it stops at a twentieth.
            years = [(one.year, at) for one, _, at in index_of(seasons) if at[0] == 0 or not np.isnan(at[1])]
            points = {year: (index, max(0.05 * index, lower), upper) for year, (index, lower, upper) in years}
            yield [seasons[0].facts["study"], *trend_of(points, confidence, in_runs=True)]
        elif len(stations) > 1:
            shared = [year for year in points if all(year in own for own in stations.values())]
            points = {year: pooled([own[year] for own in stations.values()]) for year in shared}
            yield [" ".join(stations), *trend_of(points, confidence)]


def sums(seasons: list[Season]) -> Iterator[list[Any]]:
    by_season = sorted(grouped(seasons, lambda one: one.facts["season"]), key=lambda some: some[0].facts["season"])
    groups = grouped(seasons, lambda one: one.facts["station"]) + by_season
    for some in [group for group in groups if 1 < len(group) < len(seasons)] + [seasons]:
        shown, lowers, _ = np.sum([total_of(one) for one in some], axis=0)
        whole = bounded(added([one.shown for one in some]), some[0].confidence)
        names = (" ".join(sorted({one.facts[name] for one in some})) for name in ("station", "season"))
        yield [*names, *((shown, NAN, NAN) if np.isnan(lowers) else widened(whole, shown))]


def table_of(seasons: list[Season], what: Optional[str]) -> tuple[str, Iterable[list[Any]]]:
    if what in (None, "--filled"):
        rows = ([one.facts["station"], one.facts["season"], *(filled_of(one)[0] if what else total_of(one))] for one in seasons)
        return "station,season,estimate,lower,upper", rows
    if what == "--sums":
        return "stations,seasons,estimate,lower,upper", sums(seasons)
    if what == "--trends":
        return "stations,percent_per_year,lower,upper,screening_lower,screening_upper", trends(seasons)
    if what == "--index" and is_study(seasons):
        rows = ([one.facts["study"], one.facts["season"], *total, *index] for one, total, index in index_of(seasons))
        return "study,season,estimate,lower,upper,index,index_lower,index_upper", rows
    sys.exit("Give no option, or one of --filled, --sums and --trends. The deposit of a study also takes --index.")


def main() -> None:
    try:
        with open("draws.csv", encoding="utf-8-sig", newline="") as file:
            samples = grouped(csv.DictReader(file), lambda row: (row["study"], row["station"], row["season"]))
    except FileNotFoundError:
        sys.exit("There is no draws.csv here. Run this in the deposit's folder.")
    seasons = [Season(rows) for rows in samples]
    parts = [one for one in seasons if one.facts["study"] and one.has_estimate]
    for year in grouped(parts, lambda one: (one.facts["study"], one.year)):
        share_year(year)
    header, rows = table_of([one for one in seasons if one.facts["reported"] == "true"], " ".join(sys.argv[1:]) or None)
    print(header)
    cells = ([cell if isinstance(cell, str) else "" if np.isnan(cell) else f"{cell:.10g}" for cell in row] for row in rows)
    csv.writer(sys.stdout, lineterminator="\n").writerows(cells)


if __name__ == "__main__":
    main()
