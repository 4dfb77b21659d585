using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Queries;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Sites;
using Roostcount.Surveys.StudyParts;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.Changes;

/// <summary>The drawn days that wait to be screened, and the draws that keep the queue filled.</summary>
internal sealed class SurveyQueue(
    Ledger ledger,
    SurveyTotals totals,
    SurveyScoring scoring,
    SurveyDrawer drawer,
    StudyQueue studies,
    MeasurementSettings settings
)
{
    /// <summary>
    /// First come the days of the survey where a review helps most, then each study's in the order of its draws, and last those that
    /// were put off.
    /// </summary>
    public List<WaitingDraw> Waiting() =>
        [
            .. totals
                .All()
                .OrderByDescending(total => total.GainFromLabel)
                .SelectMany(total => total.Waiting)
                .OrderBy(draw => (draw.Postponed, draw.Study, draw.Study is null ? 0 : draw.Draw)),
        ];

    /// <summary>Makes the draws that are due. Call it after a batch of days, so that the first draws can pick any of them.</summary>
    public void TopUp(IEnumerable<string>? stations = null)
    {
        var surveys = ledger.Read(new Selection(stations?.ToList()).From);
        foreach (var station in surveys.Where(MayDraw).GroupBy(survey => survey.Station))
        {
            ledger.WriteWithoutRules(db => TopUpTogether(db, station));
        }

        studies.TopUp();
    }

    /// <summary>Scores the survey's days again if any has changed, makes its draws, and stores its summary and any new sites.</summary>
    /// <param name="isOnlyReviewed">Nothing but a review has changed since it was scored. A study learns from that by itself.</param>
    public void TopUp(RoostContext db, Survey survey, bool isOnlyReviewed = false)
    {
        var rows = StudyMember.RowsOf(db, survey);
        TopUp(db, survey, new LoadedSeasons(db), scores: !(isOnlyReviewed && rows.Exists(row => !row.IsReleased)));
        SiteFinder.Run(db, survey.Station);
        rows.ForEach(row => studies.TopUp(db, db.Studies.Find(row.StudyId)!));
    }

    /// <summary>A station's seasons learn from one another, so in one transaction each needs reading only once.</summary>
    private void TopUpTogether(RoostContext db, IGrouping<string, Survey> surveys)
    {
        var seasons = new LoadedSeasons(db);
        foreach (var survey in surveys)
        {
            TopUp(db, db.Surveys.Find(survey.Id)!, seasons, scores: true);
            db.SaveChanges();

            // Otherwise each save would look at all the earlier rows again.
            db.ChangeTracker.Clear();
        }

        SiteFinder.Run(db, surveys.Key);
    }

    private void TopUp(RoostContext db, Survey survey, LoadedSeasons seasons, bool scores)
    {
        db.SaveChanges();
        if (survey.Absence is not null)
        {
            return;
        }

        var scorer = scoring.Of(survey, seasons);
        if (survey.Summary is null)
        {
            DayKeeper.StoreScores(db, scores ? scorer.NewScores() : []);
            PartStore.Forget(db, survey);
        }

        var state = SurveyState.Load(db, survey);
        if (drawer.Draw(db, state, scorer))
        {
            state = SurveyState.Load(db, survey);
        }

        survey.Summary = SurveySummary.Of(db, state).ToJson();
    }

    private bool MayDraw(Survey survey) => SurveySummary.Stored(survey)?.MayDraw(settings) ?? true;
}
