using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using Roostcount.Measurement.DayModel;
using Roostcount.Measurement.Sampling;
using Roostcount.Radar.Stations;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Review.Surveys;

/// <summary>Keeps each survey's queue filled, and gives its total.</summary>
public sealed class SurveyLedger(Database database, SurveyScoring scoring, MeasurementSettings settings, TimeProvider clock)
{
    private readonly Sampler _sampler =
        settings.Method == SamplingMethod.Active
            ? Sampler.Active()
            : Sampler.Adaptive(settings.Prior is null ? null : DayPrior.Parse(File.ReadAllText(settings.Prior)));

    public IReadOnlyList<SurveyTotal> Totals(Selection? selection = null) =>
        database.Read(db => (selection ?? new()).From(db).ConvertAll(survey => Total(db, survey)));

    /// <summary>The days to screen: first those of the survey where a label helps most, and last those put off.</summary>
    public IReadOnlyList<WaitingDraw> Queue() =>
        [
            .. Totals()
                .OrderByDescending(total => total.GainFromLabel)
                .SelectMany(total => total.Waiting)
                .OrderBy(draw => draw.Postponed),
        ];

    /// <summary>Makes the draws that are due. Call it after a batch of days, so that the first draws can pick any of them.</summary>
    public void TopUp(IEnumerable<string>? stations = null)
    {
        var surveys = database.Read(db => new Selection(stations?.ToList()).From(db));

        foreach (var survey in surveys.Where(survey => SurveySummary.Stored(survey)?.MayDraw(settings) != false))
        {
            database.Write(db => TopUp(db, db.Surveys.Find(survey.Id)!));
        }
    }

    /// <summary>The survey of that season, made if it is new and widened if the season has been, ready for its days to change.</summary>
    public Survey SurveyOf(RoostContext db, string station, string season, DateOnly first, DateOnly last)
    {
        var survey = db.Surveys.SingleOrDefault(survey => survey.Station == station && survey.Season == season)
            ?? db.Surveys.Add(
                new Survey
                {
                    Station = station,
                    Season = season,
                    FirstDate = first,
                    LastDate = last,
                    Seed = settings.Seed ?? Random.Shared.NextInt64(),
                }
            ).Entity;
        survey.FirstDate = first < survey.FirstDate ? first : survey.FirstDate;
        survey.LastDate = last > survey.LastDate ? last : survey.LastDate;
        survey.Summary = null;
        db.SaveChanges();
        return survey;
    }

    /// <summary>Does a review's work and takes it back, so that the first real one does not wait for that code to be compiled.</summary>
    internal void Rehearse(WaitingDraw draw) =>
        database.Write(
            db =>
            {
                var survey = db.Surveys.Single(survey => survey.Station == draw.Station && survey.Season == draw.Season);
                survey.Summary = null;
                TopUp(db, survey);
                return db.SaveChanges();
            },
            commit: false
        );

    internal SurveyTotal Total(RoostContext db, Survey survey) =>
        (SurveySummary.Stored(survey) ?? SurveySummary.Of(SurveyState.Load(db, survey))).Total(survey, settings, Today(survey));

    internal void TopUp(RoostContext db, Survey survey)
    {
        db.SaveChanges();
        if (survey.Summary is null)
        {
            scoring.Refit(db, survey);
            db.SaveChanges();
        }

        var state = SurveyState.Load(db, survey);
        var elapsed = Today(survey) > survey.LastDate ? (double?)null : (state.UnitOf(Today(survey)) + 1.0) / state.Days.Length;
        if (
            !state.Waiting.Any(draw => draw.Day.Outcome == ReviewOutcome.Later)
            && settings.Plan.WantsDraw(state.Measure(_sampler), elapsed)
        )
        {
            var measured = state.Measure(_sampler, state.OtherSeasons(db));
            while (settings.Plan.WantsDraw(measured, elapsed))
            {
                var draw = measured.Draw(Uniform(survey, measured.Draws.Count + 1));
                db.Draws.Add(
                    new StoredDraw
                    {
                        SurveyId = survey.Id,
                        Number = measured.Draws.Count,
                        DayId = state.Days[draw.Unit!.Value]!.Id,
                        DrawnAt = clock.GetUtcNow().UtcDateTime,
                        Method = settings.Method.Word(),
                        FirstDate = survey.FirstDate,
                        Probabilities = draw.Proposal.Probabilities.ToArray(),
                        Predictions = draw.Proposal.Predictions.ToArray(),
                        Variances = draw.Proposal.Variances.ToArray(),
                    }
                );
            }

            survey.Population = measured.Population;
            db.SaveChanges();
            state = SurveyState.Load(db, survey);
        }

        survey.Summary = SurveySummary.Of(state).ToJson();
    }

    private DateOnly Today(Survey survey) => StationTable.Get(survey.Station).LocalDate(clock.GetUtcNow());

    // Fixed in advance, so that a transaction that fails and is repeated cannot become a second throw of the dice.
    private static double Uniform(Survey survey, int draw)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{survey.Seed} {survey.Station} {survey.Season} {draw}"));
        return (BinaryPrimitives.ReadUInt64BigEndian(hash) >> 11) / (double)(1UL << 53);
    }
}
