using System.Security.Cryptography;
using System.Text;
using Roostcount.Measurement.Sampling;
using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Surveys;

/// <summary>Keeps each survey's queue filled, and gives its total.</summary>
public sealed class SurveyLedger(Database database, MeasurementSettings settings, TimeProvider clock)
{
    private const double OffsetBirds = 1000;

    public IReadOnlyList<SurveyTotal> Totals() => database.Read(db =>
        db.Surveys.OrderBy(survey => survey.Station).ThenBy(survey => survey.Season).ToList().Select(survey => Total(db, survey)).ToList());

    /// <summary>The days to screen, in the order to take them. Those put off come last.</summary>
    public IReadOnlyList<WaitingDraw> Queue() => [.. Totals().SelectMany(total => total.Waiting).OrderBy(draw => draw.Postponed)];

    /// <summary>Makes the draws that are due. Call it after a batch of days, so that the first draws can pick any of them.</summary>
    public void TopUp(IEnumerable<string>? stations = null)
    {
        var wanted = stations?.ToHashSet();
        foreach (var survey in database.Read(db => db.Surveys.ToList()).Where(survey => wanted?.Contains(survey.Station) != false))
        {
            database.Write(db => TopUp(db, db.Surveys.Find(survey.Id)!));
        }
    }

    /// <summary>The survey of that season, made if it is new and widened if the season has been.</summary>
    public Survey SurveyOf(RoostContext db, string station, string season, DateOnly first, DateOnly last)
    {
        var survey = db.Surveys.SingleOrDefault(survey => survey.Station == station && survey.Season == season) ?? db.Surveys.Add(
            new Survey { Station = station, Season = season, FirstDate = first, LastDate = last, Seed = settings.Seed ?? Random.Shared.NextInt64() }).Entity;
        survey.FirstDate = first < survey.FirstDate ? first : survey.FirstDate;
        survey.LastDate = last > survey.LastDate ? last : survey.LastDate;
        db.SaveChanges();
        return survey;
    }

    internal SurveyTotal Total(RoostContext db, Survey survey) => SurveySummary.Of(SurveyState.Load(db, survey)).Total(survey, settings, Today(survey));

    internal void TopUp(RoostContext db, Survey survey)
    {
        db.SaveChanges();
        var state = SurveyState.Load(db, survey);
        while (DrawPolicy.WantsDraw(state, settings, Today(survey)))
        {
            survey.Population ??= state.Labels.Count(label => label is null);
            var proposal = DetectorSampler.Propose([.. state.Days.Select(day => day?.DetectorBirds ?? 0)], state.Left(), OffsetBirds);
            state.Draws.Add(proposal.Pick(Uniform(survey, state.Draws.Count + 1)));
            db.Draws.Add(new StoredDraw
            {
                SurveyId = survey.Id,
                Number = state.Draws.Count,
                DayId = state.Days[state.Draws[^1].Unit!.Value]!.Id,
                DrawnAt = clock.GetUtcNow().UtcDateTime,
                Method = "active",
                FirstDate = survey.FirstDate,
                Probabilities = proposal.Probabilities.ToArray(),
                Predictions = proposal.Predictions.ToArray(),
                Variances = proposal.Variances.ToArray(),
            });
        }

        db.SaveChanges();
    }

    private DateOnly Today(Survey survey) => StationTable.Get(survey.Station).LocalDate(clock.GetUtcNow());

    // Fixed in advance, so that a transaction that fails and is repeated cannot become a second throw of the dice.
    private static double Uniform(Survey survey, int draw)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{survey.Seed} {survey.Station} {survey.Season} {draw}"));
        return (System.Buffers.Binary.BinaryPrimitives.ReadUInt64BigEndian(hash) >> 11) / (double)(1UL << 53);
    }
}
