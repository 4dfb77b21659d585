using Roostcount.Findings.Seasons;
using Roostcount.Findings.Trends;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.StudyParts;

namespace Roostcount.Findings.Studies;

/// <summary>The trend of the date by which a share of each year's bird-days had passed.</summary>
internal sealed record PassageTrend(double Share, Rate? DaysPerDecade)
{
    public string? InWords => DaysPerDecade?.AsDaysPerDecade();
}

/// <summary>What a study has found: each year's total, index and timing, and their trends. See docs/studies-method.md.</summary>
internal sealed class StudyAnswer
{
    // A year's interval reaches zero if no bird of it is confirmed. For the trend it is cut off at this share of the index.
    private const double LeastShareForTrend = 0.05;

    private readonly StudyFacts _facts;

    public StudyAnswer(StudyFacts facts, double confidence)
    {
        _facts = facts;
        Confidence = confidence;
        Table = new(facts);
        Years = facts.Years.ConvertAll(TotalOf);
        var cells = Table.Cells.ToLookup(cell => cell.Member.Row.Year);
        Timing = [.. Years.Zip(facts.Years, (total, year) => RegionTiming.Of(total, [.. cells[year.Year]], Table.Index, year.Estimate?.Draws ?? 0, confidence))];
        var dated = Timing.FindAll(year => year.ForTrend.Count > 0);
        Passages = [.. RegionTiming.Shares.Select((share, index) => new PassageTrend(share, RateOf(dated.ConvertAll(year => year.ForTrend[index]))))];
        Trend = TrendOf();
    }

    public StudyStatus Status => _facts.Status;

    public double Confidence { get; }

    /// <summary>Whether what it draws was changed after it was added.</summary>
    public bool WasChanged => _facts.Reader.Study.Changes.Any(change => change.IsOfDesign);

    /// <summary>The seasons as parts of the study, by station and then by time.</summary>
    public List<SurveyTotal> Parts => [.. _facts.Totals.Values];

    public StudyTable Table { get; }

    public List<StudyYearTotal> Years { get; }

    /// <summary>For each year.</summary>
    public List<RegionTiming> Timing { get; }

    public List<PassageTrend> Passages { get; }

    /// <summary>Of the index and of the middle date. It has no warnings, which take longer to find.</summary>
    public Trend Trend { get; }

    /// <summary>A year's index as its trend takes it.</summary>
    public static Observation ForTrend(Observation year) =>
        year with { Interval = year.Interval with { Lower = Math.Max(year.Interval.Lower, LeastShareForTrend * year.Value) } };

    /// <summary>The same study, had its seasons' days these shares.</summary>
    /// <param name="shares">By the survey's id, for every season that has an estimate.</param>
    public StudyAnswer With(Dictionary<int, DayShare[]> shares)
    {
        var years = _facts.Years.ConvertAll(year => new StudyYear(year.Members, year.Parts.ToDictionary(part => part.Key, part => Varied(part.Key, part.Value))));
        return new(_facts with { Years = years, DaysOf = members => members.ToDictionary(member => member, member => shares[member.Survey!.Id]) }, Confidence);

        SeasonPart Varied(StudyMember member, SeasonPart part) =>
            part.HasEstimate ? part with { Estimate = DayShare.Sum(shares[member.Survey!.Id]).ToEstimate(part.Estimate.Draws) } : part;
    }

    /// <summary>The years with each roost that two radars see counted once. Their intervals are those of the whole, in proportion.</summary>
    /// <param name="repeated">The birds of each station and season that another radar has too.</param>
    public List<StudyYearTotal> CountedOnce(Dictionary<(string Station, string Season), double> repeated)
    {
        var cells = Table.Cells.ConvertAll(cell => cell.ToStationYear(repeated.GetValueOrDefault((cell.Member.Row.Station, cell.Member.Season))));
        var index = new StationYearIndex(cells);
        return Years.ConvertAll(year =>
        {
            var birds = cells.Where(cell => cell.Year == year.Year).Sum(cell => cell.Birds);
            var share = year.Estimate > 0 ? birds / year.Estimate : 1;
            return WithIndex(year with { Estimate = year.Estimate * share, Lower = year.Lower * share, Upper = year.Upper * share }, index);
        });
    }

    private static bool IsMostlyFilled(StudyYearTotal year) => year.Index - year.Estimate > year.Estimate;

    /// <summary>A final year without birds has no interval, but to leave it out would flatter the trend.</summary>
    private static bool IsForTrend(StudyYearTotal year) => year.IndexLower is not null || year is { Index: 0, Provisional: false };

    private Rate? RateOf(List<Observation> dates) => dates.Count < Slope.LeastYears ? null : Rate.OfDays(Slope.FitInRuns(dates, Confidence));

    private StudyYearTotal WithIndex(StudyYearTotal year, StationYearIndex index)
    {
        if (year.Estimate is null || !index.CanFill(year.Year))
        {
            return year with { Index = null, IndexLower = null, IndexUpper = null };
        }

        var (birds, interval) = index.Of(year.Year, year is { Lower: { } lower, Upper: { } upper } ? new Interval(lower, upper) : null, Confidence);
        return year with { Index = birds, IndexLower = interval?.Lower, IndexUpper = interval?.Upper };
    }

    private StudyYearTotal TotalOf(StudyYear year)
    {
        var interval = year.Estimate?.IntervalAt(Confidence);
        var parts = year.Parts.Keys.Select(member => _facts.Totals[member]).ToList();
        var held = year.Parts.Keys.Where(member => !year.HasEndedWithout(member)).Select(member => _facts.Totals[member]);
        var estimated = year.Shown.Keys.Select(member => _facts.Totals[member]).ToList();
        var total = new StudyYearTotal(
            Status.Name,
            year.Members.CountBy(member => member.Season).MaxBy(label => label.Value).Key,
            year.Year,
            year.Estimate?.Total,
            interval?.Lower,
            interval?.Upper,
            year.Shown.Count,
            null,
            null,
            null,
            year.Members.Exists(member => member.IsAwaited) || held.Any(part => part.Provisional) || (year.Estimate is null && Status.Provisional)
        )
        {
            StationsLacking = [.. year.Members.Except(year.Shown.Keys).Select(member => member.Row.Station)],
            DaysLacking = estimated.Sum(part => part.DaysLacking + part.DaysOutside),
            DaysScreened = parts.Sum(part => part.DaysScreened),
            DaysExtra = parts.Sum(part => part.DaysExtra),
            ConfirmedBirds = estimated.Sum(part => part.ConfirmedBirds),
        };
        total = WithIndex(total, Table.Index);
        return total with { Note = NoteOn(total, hasDays: parts.Exists(part => part.DaysProcessed > part.DaysNotJudged)) };
    }

    private string? NoteOn(StudyYearTotal year, bool hasDays)
    {
        if (year.Estimate is null)
        {
            return hasDays ? $"It has no estimate{(Status.HasEnded ? "" : " yet")}." : "No station has a known day of this year.";
        }

        return Notes.Join(
            year is { Lower: null, Provisional: true } ? "It has no interval yet." : null,
            year is { Lower: null, Provisional: false } ? "It has no interval, since its counted mornings do not vary." : null,
            IsMostlyFilled(year) ? "Most of its index is filled in." : null,
            year.Index is null ? "It has no index, since no year with birds ties the stations that it has to those that it lacks." : null,
            Table.StationsLeftOut.Count > 0 ? $"The index leaves out {Vocabulary.Some(Table.StationsLeftOut)}, with no estimate of any year." : null,
            year.DaysExtra > 0 ? "It counts days that were screened by choice, and so is only nearly unbiased." : null
        );
    }

    private Trend TrendOf()
    {
        var middle = Array.IndexOf(RegionTiming.Shares, 0.5);
        List<TrendSeason> seasons =
        [
            .. from one in Years.Zip(Timing)
            let year = one.First
            where IsForTrend(year)
            let index = ForTrend(new(year.Year, year.Index!.Value, new(year.IndexLower ?? 0, year.IndexUpper ?? 0)))
            let date = one.Second.ForTrend.ElementAtOrDefault(middle)
            select new TrendSeason(
                year.Season,
                year.Year,
                index.Value,
                index.Interval.Lower,
                index.Interval.Upper,
                date.Value,
                date.Interval.Lower,
                date.Interval.Upper,
                year.DaysLacking,
                year.Provisional
            ),
        ];
        var whyNone = Trend.WhyNoTrend(seasons);
        var birds = whyNone is null ? Rate.OfLogs(Slope.FitInRuns(seasons.ConvertAll(season => season.LoggedBirds()), Confidence)) : null;
        var leftOut = Years.Where(year => !IsForTrend(year)).Select(year => year.Season).ToList();
        var filled = Table.Cells.Count(cell => cell.Birds is null && seasons.Exists(season => season.Year == cell.Member.Row.Year));
        var mostlyFilled = Years.Where(IsMostlyFilled).Select(year => year.Season).ToList();
        var note = Notes.Join(
            whyNone,
            filled > 0 ? $"Its index fills in {Vocabulary.Count(filled, "station-year")}." : null,
            mostlyFilled.Count > 0 ? $"Most of the index is filled in for {Vocabulary.Some(mostlyFilled)}." : null,
            leftOut.Count > 0 ? $"Left out for want of an index with an interval: {Vocabulary.Some(leftOut)}." : null,
            Table.StationsLeftOut.Count > 0 ? $"Left out with no estimate of any year: {Vocabulary.Some(Table.StationsLeftOut)}." : null
        );
        return new([.. Status.Stations.Except(Table.StationsLeftOut)], seasons, birds, Passages[middle].DaysPerDecade, [], note)
        {
            Study = Status.Name,
            IsOfUnfinishedStudy = Status.Provisional,
        };
    }
}
