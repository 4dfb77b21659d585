using Roostcount.Measurement;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Days;
using Survey = Roostcount.Storage.Model.Survey;

namespace Roostcount.Surveys.Scoring;

/// <summary>
/// What to expect of a station's days, from the scores that are stored with them. A study has too many tracks to score again for
/// each round, so it corrects these scores with a model of its own.
/// </summary>
internal static class StoredGuesses
{
    // Reading a review takes time, and so many of a station say nearly all there is to say. The others teach by their counts alone.
    private const int MostReviewsRead = 100;

    /// <summary>By the day's id, for the days that have tracks or imported screening to go by.</summary>
    /// <param name="surveys">Of one station.</param>
    public static Dictionary<int, Guess> Of(RoostContext db, List<Survey> surveys)
    {
        var ids = surveys.ConvertAll(survey => survey.Id);
        var days = db
            .Days.Where(day => ids.Contains(day.SurveyId) && !day.IsHidden && day.Status == DayStatus.Done)
            .Select(day => new ScoredDay(
                day.Id,
                day.SurveyId,
                day.Origin,
                day.Model == ImportEvidence.SearchedModel,
                day.ImportedBirds,
                day.TrackProbabilities,
                day.TrackBirds,
                day.Revision,
                day.LabellingId != null && day.ScreenedBirds == null,
                day.ScreenedBirds > 0 && day.LabellingId == day.ReviewId ? day.LabellingId : null
            ))
            .AsEnumerable()
            .Where(day => day.IsToBeSearched || (day.ImportedBirds is null && DayScores.AreFor(day.Origin)))
            .ToList();
        var verdicts = Verdicts(db, days);
        var guesses = days.Where(day => !day.NeedsTracks).ToDictionary(day => day.Id, day => GuessOf(day, verdicts));
        var unsized = days.FindAll(day => day.NeedsTracks);
        var surveysOfThose = surveys.IntersectBy(unsized.Select(day => day.SurveyId), survey => survey.Id);
        var labelled = surveysOfThose.SelectMany(survey => LabelledDay.Load(db, survey)).ToList();
        var guesser = new DayGuesser(labelled);
        foreach (var day in labelled.IntersectBy(unsized.Select(day => day.Id), day => day.Day.Id))
        {
            guesses[day.Day.Id] = guesser.Of(day, day.Day.TrackProbabilities.Index());
        }

        return guesses;
    }

    /// <summary>A track that the scorer gives no chance is no part, and counts as missed if it is a roost after all.</summary>
    /// <param name="verdicts">Whether each track is a roost, where a review says.</param>
    public static Guess Of(double[] chances, double[] birds, bool?[]? verdicts) =>
        Guess.Of(
            Enumerable
                .Range(0, chances.Length)
                .Where(track => chances[track] > 0)
                .Select(track => new Part(birds[track], chances[track]) { IsReal = verdicts?[track] })
        );

    private static Guess GuessOf(ScoredDay day, Dictionary<int, bool?[]> verdicts) =>
        day.IsToBeSearched ? DayGuesser.OfSearched(day.ImportedBirds ?? 0) : Of(day.Chances, day.Birds, verdicts.GetValueOrDefault(day.Id));

    /// <summary>By the day's id, where the review that gives its count was made on the very tracks that it has.</summary>
    private static Dictionary<int, bool?[]> Verdicts(RoostContext db, List<ScoredDay> days)
    {
        var reviewed = days.Where(day => day.CountedBy is not null).OrderBy(day => day.CountedBy).TakeLast(MostReviewsRead).ToList();
        var ids = reviewed.ConvertAll(day => day.CountedBy!.Value);
        var reviews = db
            .Reviews.Where(review => ids.Contains(review.Id))
            .Select(review => new { review.Id, review.DayRevision, review.Tracks })
            .ToDictionary(review => review.Id);
        return (
            from day in reviewed
            let review = reviews[day.CountedBy!.Value]
            let own = review.Tracks.Where(track => track.Number is not null).OrderBy(track => track.Number).ToList()
            where review.DayRevision == day.Revision && own.Count == day.Chances.Length
            select (day.Id, own.Select(DayGuesser.VerdictOf).ToArray())
        ).ToDictionary();
    }

    /// <param name="HasLabelsAlone">It has imported labels that give no count yet.</param>
    /// <param name="CountedBy">The review whose labels give its count, if that is above 0.</param>
    private sealed record ScoredDay(
        int Id,
        int SurveyId,
        DayOrigin Origin,
        bool IsToBeSearched,
        double? ImportedBirds,
        double[] Chances,
        double[] Birds,
        int Revision,
        bool HasLabelsAlone,
        int? CountedBy
    )
    {
        /// <summary>Its row does not say enough, so its tracks and labels must be read.</summary>
        public bool NeedsTracks { get; } =
            !IsToBeSearched
            && (HasLabelsAlone || Birds.Length < Chances.Length || Chances.Where((chance, track) => chance > 0 && double.IsNaN(Birds[track])).Any());
    }
}
