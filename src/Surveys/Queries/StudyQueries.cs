using Roostcount.Measurement.Studies;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Gaps;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Studies;
using Roostcount.Surveys.StudyParts;

namespace Roostcount.Surveys.Queries;

/// <summary>All that is known of a study, within one transaction.</summary>
/// <param name="Totals">Each season as its part of the study, for the members that have a survey.</param>
internal sealed record StudyFacts(StudyStatus Status, StudyReader Reader, List<StudyYear> Years, Dictionary<StudyMember, SurveyTotal> Totals)
{
    /// <inheritdoc cref="PartStore.Days"/>
    public Func<List<StudyMember>, Dictionary<StudyMember, DayShare[]>> DaysOf { get; init; } = Reader.Store.Days;
}

/// <summary>Says what studies there are, what each waits for, and which days it counts.</summary>
internal sealed class StudyQueries(Ledger ledger, SurveyTotals totals, TimeProvider clock)
{
    /// <summary>Oldest first.</summary>
    public List<StudyStatus> All() => ledger.Read(db => db.Studies.OrderBy(study => study.Id).ToList().ConvertAll(study => Of(db, study).Status));

    public StudyStatus Named(string name) => ledger.Read(db => Of(db, StudyMember.StudyNamed(db, name)).Status);

    public StudyFacts Of(RoostContext db, Study study)
    {
        var reader = new StudyReader(db, study);
        var years = reader.Years();
        var totalOf = totals.ReaderIn(db, reader);
        var parts = reader.Members.Where(member => member.Survey is not null).ToDictionary(member => member, member => totalOf(member.Survey!));
        var progress = reader.Progress;
        var open = years.Sum(year => year.Parts.Values.Sum(part => part.Open));
        var dropped = years.SelectMany(year => year.Members.Where(year.HasEndedWithout)).ToList();
        var held = parts.ExceptBy(dropped, part => part.Key).Select(part => part.Value).ToList();
        var hasAllDays = reader.Members.TrueForAll(member => !member.IsAwaited) && held.TrueForAll(total => Unprocessed(total) == 0);
        var status = new StudyStatus(
            study.Name,
            [.. reader.Members.Select(member => member.Row.Station).Distinct()],
            years.ConvertAll(year => year.Year),
            Vocabulary.Parse<StudyAim>(study.Aim)!.Value,
            study.Every,
            hasAllDays && parts.Count > 0 ? Math.Min(progress.Size, progress.Screened + open) : progress.Size,
            progress.Screened,
            progress.Waiting.Count,
            progress.HasEnded,
            [],
            [.. study.Changes.Select(change => new StudyChangeView(change.What, change.Signature.By, change.Signature.At, change.Signature.Reason))]
        );
        List<string> reasons = [.. OnCounting(reader, held), .. OnScreening(db, reader, status, held)];
        if (reasons.Count == 0 && held.Find(total => total.Provisional) is { } other)
        {
            reasons.Add($"{other.Station} {other.Season}: {other.Reasons[0]}");
        }

        var hasGaps = !hasAllDays || held.Exists(total => total.DaysLacking + total.DaysStale > total.DaysAccepted);
        List<string> remarks = [.. OnSeasonsLacking(reader.Members, progress.UsableRounds > 0 ? dropped : []), .. OnDays(held)];
        return new(status with { Reasons = reasons, HasGaps = hasGaps, Remarks = remarks }, reader, years, parts);
    }

    /// <summary>The days that a study counts, without those of seasons that are set aside or that it does without.</summary>
    public List<StationDay> DaysToCount(string name) =>
        ledger.Read(db =>
        {
            var study = StudyMember.StudyNamed(db, name);
            return (
                from member in StudyMember.Of(db, study)
                where member.Survey is not null || member.IsAwaited
                from date in Season.Between(member.Survey?.FirstDate ?? member.Row.FirstDate, member.Survey?.LastDate ?? member.Row.LastDate)
                where SeasonInStudy.Counts(study, member.Row, date)
                select new StationDay(member.Row.Station, date)
            ).ToList();
        });

    private static int Unprocessed(SurveyTotal total) =>
        total.Gaps.Runs.Where(run => run is { Gap: Gap.NotProcessed or Gap.Failed, Acceptance: null }).Sum(run => run.Count());

    private static string NamesOf(IEnumerable<SurveyTotal> some) => Vocabulary.Some([.. some.Select(total => $"{total.Station} {total.Season}")]);

    private static IEnumerable<string> OnSeasonsLacking(List<StudyMember> members, List<StudyMember> dropped)
    {
        var excused = members.FindAll(member => member is { Survey: null, IsSetAside: false, Row.Excuse: not null });
        var setAside = members.FindAll(member => member.IsSetAside);
        (List<StudyMember> Members, string What)[] kinds =
        [
            (setAside, "Station-years that are set aside, and so in no total"),
            (excused, "Station-years that it does without, unless days of them are counted or imported"),
            ([.. dropped.Except(excused).Except(setAside)], "Station-years that are left out, since it ended before it had screened a round of them"),
        ];
        return from kind in kinds
               where kind.Members.Count > 0
               select $"{kind.What}: {Vocabulary.Some(kind.Members.ConvertAll(member => member.Name))}.";
    }

    private static IEnumerable<string> OnDays(List<SurveyTotal> parts)
    {
        (int Days, string What)[] kinds =
        [
            (parts.Sum(part => part.DaysExtra), "Days screened by choice, which make it only nearly unbiased"),
            (parts.Sum(part => part.DaysUnsearched), "Days imported as screened or screened without every scan, and so not searched for missed roosts"),
            (parts.Sum(part => part.DaysPartial), "Days that may be low, having no scan for half an hour or more while roosts leave"),
            (parts.Sum(part => part.DaysAccepted), "Days that were accepted as unknown or stale"),
        ];
        return kinds.Where(kind => kind.Days > 0).Select(kind => $"{kind.What}: {kind.Days:N0}.");
    }

    private IEnumerable<string> OnCounting(StudyReader reader, List<SurveyTotal> parts)
    {
        var name = reader.Study.Name;
        var source = parts.Select(total => total.Gaps.Source).FirstOrDefault(one => one is not null);
        var run = GapReasons.RunCommand($"--study {name}", source);
        var awaited = reader.Members.Where(member => member.IsAwaited).Select(member => member.Name).ToList();
        var running = parts.FindAll(total => clock.TodayAt(total.Station) <= total.LastDate);
        var unfinished = parts.FindAll(total => Unprocessed(total) > 0);
        var withGaps = parts.FindAll(total => total.Gaps.Runs.Any(gap => gap is { Acceptance: null, Gap: not (Gap.NotProcessed or Gap.Failed) }));
        if (awaited.Count > 0)
        {
            yield return $"It waits for {Vocabulary.Count(awaited.Count, "station-year")} with no days: {Vocabulary.Some(awaited)}. Run {run}, or import them.";
        }

        if (unfinished.Count > 0)
        {
            yield return $"It waits for {Vocabulary.Count(unfinished.Sum(Unprocessed), "morning")} to be counted: {NamesOf(unfinished)}. Run {run}.";
        }

        if (running.Count > 0)
        {
            yield return $"It waits for the end of {NamesOf(running)}.";
        }

        if (withGaps.Count > 0)
        {
            yield return $"Days are unknown or stale in {Vocabulary.Count(withGaps.Count, "season")}: {NamesOf(withGaps)}. "
                + $"`roostcount export totals --study {name}` says which.";
        }

        if (awaited.Count + unfinished.Count + withGaps.Count > 0)
        {
            yield return $"What cannot be had can be accepted: `roostcount accept --study {name} --reason TEXT`. The index fills it in.";
        }
    }

    private IEnumerable<string> OnScreening(RoostContext db, StudyReader reader, StudyStatus status, List<SurveyTotal> parts)
    {
        var progress = reader.Progress;
        if (progress is { Rounds: [], HasEnded: false } && StudyReadiness.Of(db, reader.Members, status.Every, clock) is { IsReady: false } counted)
        {
            yield return $"It draws its first days when two thirds of its mornings are counted. So far {counted.Mornings - counted.Untried:N0} of {counted.Mornings:N0} are.";
            yield break;
        }

        if (status.DaysWaiting > 0)
        {
            var putOff = progress.Waiting.Count(draw => draw.IsPutOff);
            yield return $"{status.DaysScreened:N0} of its {Vocabulary.Count(status.Days, "day")} are screened, and {status.DaysWaiting:N0} in the queue"
                + (putOff > 0 ? $", with {putOff:N0} put off. " : ". ")
                + (progress.Rounds[^1].IsRandom ? "The estimate moves on when those are screened." : "An estimate from them follows the next round.");
        }
        else if (progress is { HasEnded: true, UsableRounds: 0 } && reader.Years().Exists(year => year.Members.Exists(year.HasEndedWithout)))
        {
            yield return "It was ended before it had an estimate.";
        }
        else if (parts.Count == 0 && !reader.Members.Exists(member => member.IsAwaited))
        {
            yield return "None of its seasons has any days.";
        }
    }
}
