using System.Text.RegularExpressions;
using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Studies;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Studies;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Changes;

/// <summary>Adds, changes and ends studies. Each returns what it did, and why the estimate stays unbiased, a sentence each.</summary>
internal sealed partial class StudyDesk(Ledger ledger, SurveyQueue queue, SurveyConfig config, MeasurementSettings settings)
{
    public List<string> Add(string name, StudyRequest request, Signature signature)
    {
        Require.That(PlainName().IsMatch(name), "A study's name has up to 40 letters, digits and hyphens, and starts with a letter.");
        Require.PlainText(request.Season);
        return Write(db =>
        {
            if (db.Studies.AsEnumerable().Any(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            {
                throw new ReviewException(Refusal.Conflict, $"There is a study '{name}' already. Change it, or choose another name.");
            }

            var stations = request.StationIds();
            var years = request.YearList(signature.At.Year);
            Require.That(stations.Count > 0, "Name the study's stations, as in --station KCLE,KBUF.");
            Require.That(years.Count > 0, "Name the study's years, as in --years 2000-2020.");
            var budget = request.Budget(PaceOf(db));
            Require.That(budget is not null, "Give the study's budget, as in --days 1000 or --hours 8. `roostcount study plan` helps to choose.");
            RequireEnough(budget!.Value, years.Count);
            var study = new Study
            {
                Name = name,
                SeasonName = request.Season,
                Budget = budget.Value,
                Aim = (request.For ?? StudyAim.Totals).Word(),
                Every = request.EveryOrOne(),
                Seed = settings.Seed ?? Random.Shared.NextInt64(),
            };
            db.Studies.Add(study);
            db.SaveChanges();
            var what = $"Added, with {Describe(stations.Count, years.Count)} and a budget of {Vocabulary.Count(study.Budget, "day")}.";
            return [Note(study, what, signature, isOfDesign: false), .. AddSeasons(db, study, stations, years, signature)];
        });
    }

    /// <summary>Raises the budget, adds stations or years, or changes the aim.</summary>
    public List<string> Change(string name, StudyRequest request, Signature signature) =>
        Write(db =>
        {
            var study = Running(db, name);
            Require.That(
                (request.Every ?? study.Every) == study.Every && request.Season is null,
                "A study's season and counted mornings cannot change. End it and add another: the screened days are kept."
            );
            var rows = db.StudySeasons.Where(row => row.StudyId == study.Id).ToList();
            List<string> stations = [.. rows.Select(row => row.Station).Union(request.StationIds())];
            List<int> years = [.. rows.Select(row => row.Year).Union(request.YearList(signature.At.Year))];
            List<string> lines = [];
            if (stations.Count * years.Count > rows.Count)
            {
                lines.Add(Note(study, $"It now has {Describe(stations.Count, years.Count)}.", signature));
                lines.Add("No round has used any weight of the new days, so the estimate stays unbiased. If the budget is spent, they get draws in proportion.");
                lines.AddRange(AddSeasons(db, study, stations, years, signature));
            }

            if (request.Budget(PaceOf(db)) is { } budget && budget != study.Budget)
            {
                lines.AddRange(Raise(db, study, budget, signature));
            }

            if (request.For?.Word() is { } aim && aim != study.Aim)
            {
                study.Aim = aim;
                lines.Add(Note(study, $"Its later draws aim at the {aim}.", signature));
            }

            return lines.Count > 0 ? lines : [$"The study {study.Name} is so already. Give more days, or another station, year or aim."];
        });

    public List<string> End(string name, Signature signature) =>
        Write(db =>
        {
            var study = Running(db, name);
            var before = StudyProgress.Load(db, study);
            study.EndedAfterRound = before.RoundsIfEnded;
            var kept = before.Rounds.Take(before.RoundsIfEnded).Sum(round => round.Draws);
            var covered = db.StudyPlans.Where(plan => plan.Round <= study.EndedAfterRound).Select(plan => plan.StudySeasonId).ToHashSet();
            var members = StudyMember.Of(db, study);
            members.ForEach(member => member.Row.IsReleased = !covered.Contains(member.Row.Id));
            Refresh(db, members);
            if (kept == 0)
            {
                return [Note(study, "Ended before it had an estimate.", signature), "Its seasons draw days of their own again."];
            }

            return
            [
                Note(study, $"Ended after {Vocabulary.Count(kept, "draw")}.", signature, isOfDesign: kept < before.Size),
                "Its estimate rests on the rounds that are fully screened, and its seasons keep their parts of it. "
                    + "That is unbiased, unless it was ended because of what they showed.",
            ];
        });

    /// <summary>Lets a study be final without the station-years that have no days. Returns a sentence if there are any.</summary>
    public static string[] Excuse(RoostContext db, Selection selection, Signature signature)
    {
        var study = StudyMember.StudyNamed(db, selection.Study!);
        var awaited = StudyMember.Of(db, study).FindAll(member => member.IsAwaited && selection.Allows(member.Row.Station, member.Season));
        awaited.ForEach(member => member.Row.Excuse = signature);
        var names = Vocabulary.Some(awaited.ConvertAll(member => member.Name));
        var what = $"It does without {names}, unless days of those are counted later.";
        return awaited.Count == 0 ? [] : [Note(study, what, signature, isOfDesign: false)];
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_-]{0,39}\z")]
    private static partial Regex PlainName();

    private static string Describe(int stations, int years) => $"{Vocabulary.Count(stations, "station")}, {Vocabulary.Count(years, "year")}";

    private static string Note(Study study, string what, Signature signature, bool isOfDesign = true)
    {
        study.Changes = [.. study.Changes, new(what, signature, isOfDesign)];
        return $"Study {study.Name}: {what}";
    }

    private static Study Running(RoostContext db, string name)
    {
        var study = StudyMember.StudyNamed(db, name);
        return study.EndedAfterRound is null
            ? study
            : throw new ReviewException(Refusal.Conflict, $"The study {study.Name} has ended. Add a new one: it knows every screened day.");
    }

    private static void RequireEnough(int budget, int years)
    {
        const int Least = Estimate.LeastDrawsForInterval;
        Require.That(
            budget >= Math.Max(years, Least),
            $"A budget of {Vocabulary.Count(budget, "day")} is too small for {Vocabulary.Count(years, "year")}. "
                + $"It takes a day a year and {Least} in all, and 20 a year or more to be of use. `roostcount study plan` helps to choose."
        );
    }

    private static List<string> Raise(RoostContext db, Study study, int budget, Signature signature)
    {
        var progress = StudyProgress.Load(db, study);
        Require.That(
            progress.Rounds.Count == 0 || budget > progress.Size,
            $"The study {study.Name} has planned {Vocabulary.Count(progress.Size, "day")} in all. "
                + $"Give more than that, or stop it with `roostcount study end {study.Name}`."
        );
        db.SaveChanges();
        RequireEnough(budget, db.StudySeasons.Where(row => row.StudyId == study.Id).Select(row => row.Year).Distinct().Count());
        study.Budget = budget;
        return
        [
            Note(study, $"Its budget is now {Vocabulary.Count(budget, "day")}.", signature),
            "The earlier rounds keep a weight that depends only on the numbers of draws. "
                + "So the estimate stays unbiased, unless the budget was raised because of what it showed.",
        ];
    }

    private static void RequireUnshared(RoostContext db, Study study, List<StudySeason> wanted)
    {
        var taken =
            from row in db.StudySeasons
            join other in db.Studies on row.StudyId equals other.Id
            where other.Id != study.Id && (other.EndedAfterRound == null || (other.Id > study.Id && !row.IsReleased))
            select new { row.Station, row.Season, row.FirstDate, row.LastDate, other.Name };
        var byStation = wanted.ToLookup(row => row.Station);
        var shared = taken.AsEnumerable().Where(one => byStation[one.Station].Any(row => row.FirstDate <= one.LastDate && row.LastDate >= one.FirstDate));
        if (shared.GroupBy(one => one.Name, one => $"{one.Station} {one.Season}").FirstOrDefault() is { } holder)
        {
            throw new ReviewException(
                Refusal.Conflict,
                $"The study {holder.Key} has {Vocabulary.Some([.. holder])}, and a season can be in only one study at a time. "
                    + $"Add the rest to that one with `roostcount study change {holder.Key}`, or end it first."
            );
        }
    }

    /// <summary>No day has changed, so the scorer needs no refit. A survey without a summary gets one when it is topped up.</summary>
    private static List<SurveySummary> Refresh(RoostContext db, List<StudyMember> members)
    {
        db.SaveChanges();
        var surveys = members.Select(member => member.Survey).Where(survey => survey?.Summary is not null).ToList();
        var summaries = surveys.ConvertAll(survey => SurveySummary.Of(db, SurveyState.Load(db, survey!)));
        foreach (var (survey, summary) in surveys.Zip(summaries))
        {
            survey!.Summary = summary.ToJson();
        }

        return summaries;
    }

    private ScreeningPace PaceOf(RoostContext db) => ScreeningPace.Load(db, ledger.Rules(db).Today.Window);

    private List<string> Write(Func<RoostContext, List<string>> change)
    {
        var lines = ledger.WriteWithoutRules(change);
        queue.TopUp();
        return lines;
    }

    /// <summary>Adds the station-years that the study lacks of these, and says what to know of them.</summary>
    private List<string> AddSeasons(RoostContext db, Study study, List<string> stations, List<int> years, Signature signature)
    {
        var had = db.StudySeasons.Where(row => row.StudyId == study.Id).AsEnumerable().Select(row => (row.Station, row.Year));
        var wanted = new WantedSeasons(db, study, config.Calendar, signature);
        var rows = stations.SelectMany(_ => years, (station, year) => (station, year)).Except(had).Select(one => wanted.Of(one.Item1, one.Item2)).ToList();
        RequireUnshared(db, study, rows);
        db.StudySeasons.AddRange(rows);
        var members = StudyMember.Of(db, rows);
        var keeping = Refresh(db, members).Count(summary => !summary.IsPartOfStudy);
        var silent = rows.Where(row => row.Excuse is not null).GroupBy(row => row.Excuse!.Reason, row => $"{row.Station} {row.Season}");
        List<string> lines = [.. silent.Select(why => $"No scans are expected of {Vocabulary.Some([.. why])}. {why.Key}")];
        if (keeping > 0)
        {
            lines.Add($"Seasons that keep the total of a sample of their own: {keeping:N0}. The study knows their screened days.");
        }

        if (study.Every > 1 && members.Exists(member => member.Survey is not null))
        {
            lines.Add($"Some seasons are counted already. The study still uses only one morning in {study.Every} of them, which widens its intervals.");
        }

        return lines;
    }
}
