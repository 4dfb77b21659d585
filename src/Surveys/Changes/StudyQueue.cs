using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Keeping;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Studies;
using Roostcount.Surveys.StudyParts;

namespace Roostcount.Surveys.Changes;

/// <summary>Keeps each study's parts up to date, and draws its next round when the last one is screened.</summary>
internal sealed class StudyQueue(Ledger ledger, SurveyDrawer drawer, MeasurementSettings settings, TimeProvider clock)
{
    public void TopUp()
    {
        foreach (var id in ledger.Read(db => db.Studies.OrderBy(study => study.Id).Select(study => study.Id).ToList()))
        {
            ledger.WriteWithoutRules(db => TopUp(db, db.Studies.Find(id)!));
        }
    }

    public void TopUp(RoostContext db, Study study)
    {
        db.SaveChanges();
        var reader = new StudyReader(db, study);
        reader.Store.Refresh(reader.Members);
        if (reader.Progress is { HasEnded: false, Waiting: [] } && MayDraw(db, reader))
        {
            var seasons = reader.Seasons.Of(reader.Members.Where(member => member.Survey is { } survey && StudyReadiness.IsOver(survey, clock)));
            new StudyDrawer(db, reader.Seasons, drawer.Prior, settings.QueueLength).Draw(seasons, clock.UtcNow());
        }
    }

    /// <summary>Goes by the stored parts, so that a finished study's days are not read again and again.</summary>
    private bool MayDraw(RoostContext db, StudyReader reader)
    {
        var progress = reader.Progress;
        if (progress.Rounds.Count == 0 && !StudyReadiness.Of(db, reader.Members, progress.Study.Every, clock).IsReady)
        {
            return false;
        }

        var parts = reader.Store.Parts(reader.Members).Where(one => StudyReadiness.IsOver(one.Key.Survey!, clock)).ToList();
        return parts.Exists(one => progress.Drawn < progress.Size ? one.Value.Open > 0 : one.Value.Outside > 0);
    }
}
