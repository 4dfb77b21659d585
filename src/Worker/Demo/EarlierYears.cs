using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Worker.Configuration;

namespace Roostcount.Worker.Demo;

/// <summary>
/// Gives the demo a past and a neighbour, so that it has a trend and roosts that two radars see. Scans would take too long, so
/// these seasons are the simulated one's roosts over again, as tracks alone, and their reviews are simulated too.
/// </summary>
internal sealed class EarlierYears(
    Settings settings,
    Ledger ledger,
    DayKeeper dayKeeper,
    SurveyTotals totals,
    SurveyQueue queue,
    EvidenceDesk evidence,
    SurveyRulings rulings,
    SeasonCalendar calendar,
    TimeProvider clock
)
{
    private const string Neighbour = "KDIX";
    private const string Reviewer = "simulated reviewer";
    private const int Years = 5;
    private const double YearlyChange = 0.9;
    private const double MissedShare = 0.1;

    /// <param name="roosts">The true ones of each day of the simulated season.</param>
    /// <param name="times">Those of its first morning's scans.</param>
    public void Add(IReadOnlyList<List<IReadOnlyList<StoredBox>>> roosts, IReadOnlyList<DateTimeOffset> times)
    {
        if (totals.All().Count > 1)
        {
            return;
        }

        foreach (var ago in Enumerable.Range(0, Years + 1).Reverse())
        {
            var random = new Random(ago);
            var (size, later) = (
                Math.Pow(YearlyChange, -ago) * (0.92 + 0.16 * random.NextDouble()),
                random.Next(-1, 2) + ago / 2
            );
            foreach (var station in ago == 0 ? [Neighbour] : new[] { DemoSeason.Station, Neighbour })
            {
                var season = calendar.SeasonOf(station, DemoSeason.First.AddYears(-ago))!;
                var days = season
                    .Dates.Index()
                    .ToDictionary(
                        day => day.Item,
                        day =>
                            Seen(
                                station,
                                day.Item,
                                roosts[
                                    ago == 0 ? day.Index : Math.Clamp(day.Index - later + random.Next(-1, 2), 0, roosts.Count - 1)
                                ],
                                ago == 0 ? 1 : size,
                                random
                            )
                    );
                AddSeason(station, season, days, times, isDown: date =>
                    (station, ago) == (DemoSeason.Station, 3) && date.DayNumber - season.First.DayNumber is >= 9 and < 12
                );
            }
        }
    }

    /// <summary>The roosts as that radar would have them on that date.</summary>
    private static List<ReviewedTrack> Seen(
        string station,
        DateOnly date,
        List<IReadOnlyList<StoredBox>> roosts,
        double size,
        Random random
    )
    {
        var (home, radar, number) = (StationTable.Get(DemoSeason.Station), StationTable.Get(station), 0);
        List<ReviewedTrack> tracks = [];
        foreach (var roost in roosts)
        {
            var (latitude, longitude) = home.Locate(roost[0].XMetres, roost[0].YMetres);
            var (x, y) = radar.Project(latitude, longitude);
            var scale = size * (radar == home ? 1 : 0.6) * (0.8 + 0.4 * random.NextDouble());
            double? score = random.NextDouble() < MissedShare ? null : 0.35 + 0.3 * random.NextDouble();
            if (Math.Max(Math.Abs(x), Math.Abs(y)) < Frame.HalfWidthMetres)
            {
                List<StoredBox> boxes =
                [
                    .. roost.Select(box => new StoredBox(
                        On(date, box.Time),
                        Math.Round(x),
                        Math.Round(y),
                        box.RadiusMetres,
                        score,
                        box.Birds * scale
                    )),
                ];
                tracks.Add(new(score is null ? null : ++number, TrackLabel.SwallowRoost, boxes, boxes.Birds(), null));
            }
        }

        return tracks;
    }

    private static DateTimeOffset On(DateOnly date, DateTimeOffset time) =>
        new(date, TimeOnly.FromDateTime(time.UtcDateTime), TimeSpan.Zero);

    private void AddSeason(
        string station,
        Season season,
        Dictionary<DateOnly, List<ReviewedTrack>> days,
        IReadOnlyList<DateTimeOffset> times,
        Predicate<DateOnly> isDown
    )
    {
        ledger.Write(
            (db, rules) =>
            {
                db.Tries.AddRange(
                    days.Select(day => new CountingTry
                    {
                        Station = station,
                        Date = day.Key,
                        At = clock.UtcNow(),
                        Outcome = TryOutcome.Counted,
                        Source = settings.Source.ToStored(),
                        Model = null,
                        Settings = rules.Today.ToJson(),
                        ProgramVersion = null,
                        Scans = isDown(day.Key)
                            ? []
                            : [.. times.Select(time => On(day.Key, time)).Select(time => Scan(station, time))],
                        Tracks = isDown(day.Key)
                            ? []
                            :
                            [
                                .. day
                                    .Value.Where(track => track.Number is not null)
                                    .Select(track => new FoundTrack(track.Number!.Value, track.Boxes)),
                            ],
                    })
                );
                evidence.Settle(db, rules, station, days.Keys, season);
                var survey = db.Surveys.Single(survey => survey.Station == station && survey.Season == season.Label);
                survey.TrueBirds = days.Where(day => !isDown(day.Key)).SelectMany(day => day.Value).Sum(track => track.Birds);
                for (queue.TopUp(db, survey); totals.Of(db, survey).Waiting is [_, ..] waiting; queue.TopUp(db, survey))
                {
                    List<DateOnly> dates = [.. waiting.Select(draw => draw.Date)];
                    db.Reviews.AddRange(
                        db.DaysOf(survey)
                            .Where(day => dates.Contains(day.Date))
                            .ToList()
                            .Select(day => ReviewOf(day, days[day.Date], rules))
                    );
                    dayKeeper.Settle(db, rules, station, dates);
                }

                return true;
            }
        );
        if (days.Keys.Any(date => isDown(date)))
        {
            rulings.Accept(
                new([station], [season.Label]),
                (season.First, season.Last),
                new(Reviewer, clock.UtcNow(), "The radar was down.")
            );
        }
    }

    private static StoredScan Scan(string station, DateTimeOffset time) =>
        new($"{new ScanName(station, time)}_V06", time, 1) { Lacks = "" };

    private DayReview ReviewOf(Day day, List<ReviewedTrack> tracks, RulesInForce rules) =>
        new()
        {
            DayId = day.Id,
            DayRevision = day.Revision,
            Reviewer = Reviewer,
            At = clock.UtcNow(),
            Outcome = ReviewOutcome.Screened,
            Birds = tracks.Sum(track => track.Birds),
            Tracks = tracks,
            Basis = new(rules.Today.ToJson(), DayRule.BasisScans(day.Scans), null) { Source = day.Source },
        };
}
