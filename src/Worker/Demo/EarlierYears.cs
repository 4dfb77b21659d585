using Roostcount.Radar.Frames;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Days;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Studies;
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
    StudyDesk studies,
    SeasonCalendar calendar,
    TimeProvider clock
)
{
    private const string Neighbour = "KDIX";
    private const string Reviewer = "simulated reviewer";
    private const int Years = 5;
    private const string Study = "delaware-bay";
    private const int StudyDays = 30;
    private const double YearlyChange = 0.9;
    private const double MissedShare = 0.1;
    private const double NeighboursShare = 0.6;
    private const int YearsForADayLater = 2;

    // One season lacks a few days, so that the demo shows accepted gaps and a filled total.
    private const int OutageYearsAgo = 3;
    private const int DaysBeforeOutage = 9;
    private const int OutageDays = 3;

    // What each simulated morning really holds, for its simulated review.
    private readonly Dictionary<StationDay, List<ReviewedTrack>> _truth = [];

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
            var size = Math.Pow(YearlyChange, -ago) * Between(random, 0.92, 0.16);
            var daysLater = DayEitherWay(random) + ago / YearsForADayLater;
            string[] stations = ago == 0 ? [Neighbour] : [DemoSeason.Station, Neighbour];
            foreach (var station in stations)
            {
                var season = calendar.SeasonOf(station, DemoSeason.First.AddYears(-ago))!;
                Dictionary<DateOnly, List<ReviewedTrack>> days = [];
                foreach (var (index, date) in season.Dates.Index())
                {
                    var like = ago == 0 ? index : Math.Clamp(index - daysLater + DayEitherWay(random), 0, roosts.Count - 1);
                    days[date] = Seen(station, date, roosts[like], ago == 0 ? 1 : size, random);
                    _truth[new(station, date)] = days[date];
                }

                var hasOutage = station == DemoSeason.Station && ago == OutageYearsAgo;
                var outage = season.Dates.Skip(DaysBeforeOutage).Take(hasOutage ? OutageDays : 0).ToList();
                AddSeason(station, season, days, times, outage.Contains);
            }
        }

        AddStudy();
    }

    private static double Between(Random random, double least, double width) => least + width * random.NextDouble();

    private static int DayEitherWay(Random random) => random.Next(-1, 2);

    /// <summary>The roosts as that radar would have them on that date.</summary>
    private static List<ReviewedTrack> Seen(
        string station,
        DateOnly date,
        List<IReadOnlyList<StoredBox>> roosts,
        double size,
        Random random
    )
    {
        var home = StationTable.Get(DemoSeason.Station);
        var radar = StationTable.Get(station);
        var number = 0;
        List<ReviewedTrack> tracks = [];
        foreach (var roost in roosts)
        {
            var (latitude, longitude) = home.Locate(roost[0].XMetres, roost[0].YMetres);
            var (x, y) = radar.Project(latitude, longitude);
            var scale = size * (radar == home ? 1 : NeighboursShare) * Between(random, 0.8, 0.4);
            double? score = random.NextDouble() < MissedShare ? null : Between(random, 0.35, 0.3);
            if (Math.Max(Math.Abs(x), Math.Abs(y)) < Frame.HalfWidthMetres)
            {
                List<StoredBox> boxes =
                [
                    .. roost.Select(box => new StoredBox(
                        On(radar, date, box.Time),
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

    /// <summary>As long after that radar's sunrise on that date as the simulated time is after its own.</summary>
    private static DateTimeOffset On(Station radar, DateOnly date, DateTimeOffset time)
    {
        var simulated = SunTimes.Of(SunEvent.Sunrise, StationTable.Get(DemoSeason.Station), DateOnly.FromDateTime(time.UtcDateTime));
        return SunTimes.Of(SunEvent.Sunrise, radar, date) + (time - simulated);
    }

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
                            : [.. times.Select(time => On(StationTable.Get(station), day.Key, time)).Select(time => Scan(station, time))],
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
                queue.TopUp(db, survey);
                while (totals.Of(db, survey).Waiting is [_, ..] waiting)
                {
                    Screen(db, rules, waiting);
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

    /// <summary>A finished study of the earlier years, so that the queue holds only the season that the newcomer screens.</summary>
    private void AddStudy()
    {
        var lastYear = DemoSeason.First.Year - 1;
        var request = new StudyRequest([DemoSeason.Station, Neighbour], $"{lastYear - Years + 1}-{lastYear}", StudyDays);
        studies.Add(Study, request, new(Reviewer, clock.UtcNow(), null));
        while (queue.Waiting().FindAll(draw => draw.Study is not null) is [_, ..] waiting)
        {
            ledger.Write((db, rules) => Screen(db, rules, waiting));
        }
    }

    private bool Screen(RoostContext db, RulesInForce rules, IEnumerable<WaitingDraw> waiting)
    {
        foreach (var season in waiting.GroupBy(draw => (draw.Station, draw.Season), draw => draw.Date))
        {
            var dates = season.ToList();
            var survey = db.Surveys.Single(survey => survey.Station == season.Key.Station && survey.Season == season.Key.Season);
            var days = db.DaysOf(survey).Where(day => dates.Contains(day.Date)).ToList();
            db.Reviews.AddRange(days.Select(day => ReviewOf(day, _truth[new(day.Station, day.Date)], rules)));
            dayKeeper.Settle(db, rules, survey.Station, dates);
            queue.TopUp(db, survey, isOnlyReviewed: true);
        }

        return true;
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
