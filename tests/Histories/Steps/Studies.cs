using Microsoft.EntityFrameworkCore;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Studies;

namespace Roostcount.Tests.Histories;

internal sealed partial class History
{
    private StudyStatus RunningStudy => _product.Get<StudyQueries>().All().Find(study => !study.HasEnded);

    /// <summary>Adds a study, or changes or ends the one that runs. Some of its queue may then be screened.</summary>
    [Plays(Theme.Any, 3, "study add", "study change", "study end", "addStudy", "changeStudy", "endStudy", "acceptStudyDays")]
    public async Task AddChangeOrEndStudy()
    {
        var desk = _product.Get<StudyDesk>();
        if (RunningStudy is not { } study)
        {
            var request = new StudyRequest([Sky.Station], "2020", Days: 5);
            Note(desk.Add($"study-{_product.Get<StudyQueries>().All().Count}", request, _product.Signature)[0]);
        }
        else if (OneIn(2))
        {
            Note(desk.End(study.Name, _product.Signature)[0]);
            Assert.DoesNotContain(_product.Get<SurveyQueue>().Waiting(), draw => draw.Study == study.Name && draw.Draw > study.DaysScreened + study.DaysWaiting);
        }
        else
        {
            Note(desk.Change(study.Name, new(Years: "2021", Days: 5 + Log.Count * Sky.Dates.Length), _product.Signature)[0]);

            // The other steps take it that nobody accepts a stale day.
            if (_product.Total() is not { DaysStale: > 0 })
            {
                _product.Get<SurveyRulings>().Accept(new() { Study = study.Name }, (DateOnly.MinValue, DateOnly.MaxValue), _product.Signature);
            }
        }

        for (var days = _random.Next(7); days > 0 && _product.Get<SurveyQueue>().Waiting().Find(draw => draw.Study is not null) is { } next; days--)
        {
            await Screen(_product.Day(next.Date), ReviewOutcome.Screened, Roosts, seesScans: _theme == Theme.Radar);
        }
    }

    /// <summary>
    /// After every step: what is stored of a study is what its days and draws give afresh, no estimate is below its confirmed birds,
    /// and a season in a running study has only that study's days, begun ones and stale ones in the queue.
    /// </summary>
    private void CheckStudies()
    {
        var ledger = _product.Get<Ledger>();
        if (!ledger.Read(db => db.Studies.Any()))
        {
            return;
        }

        var afresh = ledger.WriteWithoutRules(
            db =>
            {
                db.StudyParts.ExecuteDelete();
                db.Surveys.ExecuteUpdate(survey => survey.SetProperty(one => one.Summary, (string)null));
                return Describe(db);
            },
            commit: false
        );
        Assert.Equal(afresh, ledger.Read(Describe));
        if (RunningStudy is not null && _product.Total() is { Study: not null } total)
        {
            var own = total.Waiting.Where(draw => draw is { Study: null, Stale: false });
            var drafted = ledger.Read(db => db.Drafts.Join(db.Days, draft => draft.DayId, day => day.Id, (_, day) => day.Date).ToList());
            Assert.All(own, draw => Assert.Contains(draw.Date, _truth.Reviews.Select(review => review.Date).Concat(drafted)));
        }

        List<string> Describe(RoostContext db) =>
            [
                .. from study in db.Studies.ToList()
                from part in _product.Get<StudyQueries>().Of(db, study).Totals.Values
                select part.Estimate < part.ConfirmedBirds - 1e-6
                    ? throw new InvalidOperationException("A part is below its confirmed birds.")
                    : $"{Summary(part)} {part.Upper:F3} {part.DaysOutside}",
            ];
    }
}
