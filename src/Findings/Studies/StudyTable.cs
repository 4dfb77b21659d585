using Roostcount.Measurement.Findings;
using Roostcount.Measurement.Studies;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.StudyParts;

namespace Roostcount.Findings.Studies;

/// <summary>One station-year of a study.</summary>
/// <param name="Birds">As they are shown; null without an estimate.</param>
/// <param name="Days">Each day's share of the estimate; empty without one.</param>
/// <param name="Unknown">For each day, the share of a usual season's birds that it holds and that the estimate lacks.</param>
internal sealed record StudyCell(StudyMember Member, DateOnly FirstDate, double? Birds, DayShare[] Days, double[] Unknown)
{
    // A sum of shares that is so near to 1 is 1, but for rounding.
    private const double Rounding = 1e-9;

    public StationYear ToStationYear(double lessBirds = 0)
    {
        var known = 1 - Unknown.Sum();
        return new(Member.Row.Station, Member.Row.Year, Math.Max(0, (Birds ?? 0) - lessBirds), known < Rounding ? 0 : known);
    }
}

/// <summary>A study's stations by its years, with what each cell lacks. A station that has no estimate of any year is left out.</summary>
internal sealed class StudyTable
{
    // A year has few draws, so its share of unjudged ones is pulled towards the whole study's, as by so many draws. It is a judgement.
    private const double DrawsOfStudy = 10;

    public StudyTable(StudyFacts facts)
    {
        var shown = facts.Years.SelectMany(year => year.Shown).ToDictionary();
        var stations = shown.Keys.Select(member => member.Row.Station).ToHashSet();
        var days = facts.DaysOf([.. shown.Keys]);
        var usual = new UsualSeason([.. days.Select(one => KnownDaysOf(one.Key, one.Value))]);
        var parts = facts.Years.SelectMany(year => year.Parts.Values).ToList();
        var ofStudy = parts.Sum(part => part.UnjudgedDraws) / Math.Max(1.0, parts.Sum(part => part.RandomDraws));
        Cells = [
            .. from year in facts.Years
            let unjudged = UnjudgedShare(year, ofStudy)
            from member in year.Members
            where stations.Contains(member.Row.Station)
            select CellOf(member, shown.TryGetValue(member, out var birds) ? birds : null, days.GetValueOrDefault(member, []), usual, unjudged),
        ];
        Index = new(Cells.ConvertAll(cell => cell.ToStationYear()));
        StationsLeftOut = [.. facts.Status.Stations.Except(stations)];
    }

    /// <summary>By year, then by station.</summary>
    public List<StudyCell> Cells { get; }

    public StationYearIndex Index { get; }

    public List<string> StationsLeftOut { get; }

    private static DateOnly FirstDateOf(StudyMember member) => member.Survey?.FirstDate ?? member.Row.FirstDate;

    private static KnownDays KnownDaysOf(StudyMember member, DayShare[] days) =>
        new(member.Row.Station, FirstDateOf(member).DayOfYear, Array.ConvertAll(days, day => double.IsNaN(day.Expected) ? (double?)null : day.Expected));

    /// <summary>About as many of the unscreened days could not be judged as of the drawn ones, and the estimate holds none of their birds.</summary>
    private static double UnjudgedShare(StudyYear year, double ofStudy) =>
        (year.Parts.Values.Sum(part => part.UnjudgedDraws) + DrawsOfStudy * ofStudy) / (year.Parts.Values.Sum(part => part.RandomDraws) + DrawsOfStudy);

    private static StudyCell CellOf(StudyMember member, double? birds, DayShare[] days, UsualSeason usual, double unjudged)
    {
        var first = FirstDateOf(member);
        var length = (member.Survey?.LastDate ?? member.Row.LastDate).DayNumber - first.DayNumber + 1;
        var shares = usual.Shares(member.Row.Station, first.DayOfYear, length);
        return new(member, first, birds, days, [.. shares.Select((share, day) => share * LackingShare(day))]);

        double LackingShare(int day) => birds is null || double.IsNaN(days[day].Expected) ? 1 : unjudged * days[day].Unlabelled;
    }
}
