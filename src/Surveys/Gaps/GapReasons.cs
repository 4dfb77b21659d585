using Roostcount.Radar.Sources;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;

namespace Roostcount.Surveys.Gaps;

/// <summary>Names a season's unknown and stale days, and the command that mends them.</summary>
internal static class GapReasons
{
    /// <param name="study">The one whose part the total is, if any.</param>
    public static IEnumerable<string> Of(Survey survey, SurveyGaps gaps, string? study = null)
    {
        var open = gaps.Runs.Where(run => run.Acceptance is null).ToList();
        foreach (var kind in open.GroupBy(run => run.Gap).OrderBy(kind => kind.Key))
        {
            var silences = kind.SelectMany(run => run.Dates())
                .Select(date => StationYears.WhySilent(survey.Station, date))
                .Distinct()
                .ToList();
            var mend =
                silences.Contains(null) || kind.Key is not (Gap.NoScans or Gap.NotProcessed)
                    ? Mend(kind.Key, RunCommand(study is null ? DaysOf(survey, kind) : $"--study {study}", gaps.Source))
                    : null;
            yield return string.Join(" ", silences.Prepend(Describe(kind)).Append(mend).OfType<string>());
        }

        if (open.Count > 0)
        {
            yield return $"What cannot be mended can be accepted: `roostcount accept --station {survey.Station} --season "
                + $"{survey.Season} --reason TEXT`.";
        }
    }

    /// <summary>As in "2 days failed to download: 2025-08-01, 2025-08-09."</summary>
    public static string Describe(IGrouping<Gap, GapRun> kind)
    {
        var count = kind.Sum(run => run.Count());
        var (one, several) = kind.Key switch
        {
            Gap.NotProcessed => ("of the season is not processed", "of the season are not processed"),
            Gap.NoScans => ("has no usable scans", "have no usable scans"),
            Gap.TooFewScans => ("has too few usable scans", "have too few usable scans"),
            Gap.Failed => ("failed to download", "failed to download"),
            Gap.NotJudged => ("could not be judged", "could not be judged"),
            Gap.OldCount => ("was counted with other settings", "were counted with other settings"),
            Gap.OldReview => (
                "was screened on other scans, tracks, birds or settings",
                "were screened on other scans, tracks, birds or settings"
            ),
            Gap.OldImport => ("was imported under other settings", "were imported under other settings"),
            _ => ("has a zero that version 1.0 may have made up", "have a zero that version 1.0 may have made up"),
        };
        var dates = kind.Select(run => run.First == run.Last ? run.First.Iso() : $"{run.First.Iso()} to {run.Last.Iso()}");
        return $"{Vocabulary.Count(count, "day")} {(count == 1 ? one : several)}: {string.Join(", ", dates)}.";
    }

    /// <summary>With the source named, so that pasting it never downloads from the public bucket by mistake.</summary>
    public static string RunCommand(string days, StoredSource? source)
    {
        var isPublic = source is null || source.IsSameAs(new SourceSettings().ToStored());
        var location = isPublic ? "" : $" --source {ShellWord.Quoted(source!.Location)}";
        var endpoint = source?.Endpoint is { } address ? $" --endpoint {ShellWord.Quoted(address)}" : "";
        return $"`roostcount run {days}{location}{endpoint}`";
    }

    private static string DaysOf(Survey survey, IEnumerable<GapRun> runs) =>
        $"--station {survey.Station} --from {runs.First().First.Iso()} --to {runs.Last().Last.Iso()}";

    private static string Mend(Gap gap, string run)
    {
        return gap switch
        {
            Gap.NotProcessed or Gap.Failed or Gap.OldCount => $"Run {run}.",
            Gap.NoScans or Gap.TooFewScans => $"Once a source has the scans, run {run}.",
            Gap.NotJudged => "If that can be done after all, open the day again in the page of `roostcount serve`.",
            Gap.OldReview => "Confirm the labels in the queue of `roostcount serve`.",
            Gap.OldImport =>
                "Run `roostcount import FILE` on counts that follow today's settings, "
                    + "or count imported labels afresh with `roostcount count-labels`.",
            _ => "Find the old import with `roostcount import --list`, withdraw it with `--undo ID`, and import the files again.",
        };
    }
}
