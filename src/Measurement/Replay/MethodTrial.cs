using Roostcount.Measurement.Estimation;
using Roostcount.Measurement.Planning;
using Roostcount.Measurement.Sampling;

namespace Roostcount.Measurement.Replay;

/// <summary>One simulated survey by one method. It may be run from several threads.</summary>
internal sealed class MethodTrial(CountTable table, ReplayOptions options)
{
    // Each round keeps its whole plan in memory, so a large budget gets larger rounds instead of more than about so many.
    private const int MostRounds = 40;

    // As in the paper, days take g + 1000, and image tiles, which have no dates, take max(g, 1).
    private readonly double _offset = options.Offset ?? (table.Dates is null ? 0 : Sampler.PaperOffsetBirds);

    /// <summary>The sampler of a method that draws one unit at a time.</summary>
    public Sampler Sampler =>
        options.Method switch
        {
            Method.Adaptive => Sampler.Adaptive(options.Prior),
            Method.Mc or Method.McWor or Method.Ppi => Sampler.Fixed((_, _) => 1, predictsDetector: options.Method == Method.Ppi),
            Method.ActiveTesting => Sampler.Fixed(
                (unit, detected) => Math.Max(Math.Abs(table.Truth[unit] - detected) + _offset, Floor)
            ),
            _ => Sampler.Active(_offset, Floor),
        };

    private double Floor => _offset > 0 ? 0 : 1;

    /// <summary>The estimate at each number of labels, which must rise.</summary>
    public List<Estimate> Run(List<int> stops, Random random) =>
        options.Method switch
        {
            Method.Detector => stops.ConvertAll(_ => DetectorAlone()),
            Method.Planned => stops.ConvertAll(stop => Planned(stop, random)),
            Method.Mc or Method.Dis or Method.DisAis => WithReplacement(stops, random),
            _ => WithoutReplacement(stops, random),
        };

    /// <summary>The detector that the method has at a draw. Most baselines keep the first one throughout.</summary>
    private DetectorCounts DetectorFor(int draw)
    {
        var isRetrained = options.Method is Method.Adaptive or Method.Active or Method.DisAis or Method.ActiveTesting;
        return table.DetectorFor(isRetrained ? draw : 0);
    }

    private Estimate DetectorAlone()
    {
        var total = table.DetectorFor(0).Counts.Sum()!.Value;
        return new(total, Confirmed: 0, Variance: 0, ModelVariance: 0, Draws: 0, Unlabelled: table.Truth.Count);
    }

    private Estimate Planned(int budget, Random random)
    {
        var plan = new DrawPlan(budget);
        plan = plan with { QueueLength = Math.Max(plan.QueueLength, budget / MostRounds) };
        var survey = new PlannedSurvey(table.DetectorFor(1), options.Prior);
        Screen(survey, plan, random, table.DetectorFor, shareElapsed: null);
        return survey.Estimate();
    }

    /// <summary>Draws and labels rounds until none is due.</summary>
    /// <param name="detectorFor">By the number of the next draw.</param>
    public void Screen(
        PlannedSurvey survey,
        DrawPlan plan,
        Random random,
        Func<int, DetectorCounts> detectorFor,
        double? shareElapsed
    )
    {
        while (true)
        {
            // Setting the detector makes the model learn every label again, so it is set only when it changes.
            var counts = detectorFor(survey.DrawsMade + 1);
            if (counts != survey.Detector)
            {
                survey.Detector = counts;
            }

            if (survey.Draw(plan, random, shareElapsed) is not { } round)
            {
                return;
            }

            foreach (var unit in round.Units)
            {
                survey.Label(unit, table.Truth[unit]);
            }
        }
    }

    private List<Estimate> WithoutReplacement(List<int> stops, Random random)
    {
        var weighting = options.Method is Method.Adaptive or Method.Active ? options.Weighting : Weighting.Lure;
        var surveyOptions = new SurveyOptions
        {
            Weighting = weighting,
            Variance = options.Variance,
            KeepsProposals = false,
        };
        var survey = new Survey(DetectorFor(1), Sampler, surveyOptions);
        return stops.ConvertAll(stop =>
        {
            while (survey.Draws.Count < Math.Min(stop, table.Truth.Count))
            {
                var counts = DetectorFor(survey.Draws.Count + 1);
                if (counts != survey.Detector)
                {
                    survey.Detector = counts;
                }

                var unit = survey.Draw(random).Unit!.Value;
                survey.Label(unit, table.Truth[unit]);
            }

            return survey.Estimate();
        });
    }

    private List<Estimate> WithReplacement(List<int> stops, Random random)
    {
        List<(double Weight, double Value)> draws = [];
        DetectorCounts? detector = null;
        Proposal? proposal = null;
        return stops.ConvertAll(stop =>
        {
            while (draws.Count < stop)
            {
                // With replacement, q changes only when the detector does.
                var number = draws.Count + 1;
                if (proposal is null || DetectorFor(number) != detector)
                {
                    detector = DetectorFor(number);
                    proposal = new Survey(detector, Sampler).Propose();
                }

                var unit = proposal.Pick(random.NextDouble()).Unit!.Value;
                var weight = options.Method == Method.DisAis ? Math.Sqrt(number) : 1;
                draws.Add((weight, table.Truth[unit] / proposal.Q[unit]));
            }

            var weightSum = draws.Sum(draw => draw.Weight);
            var mean = draws.Sum(draw => draw.Weight * draw.Value) / weightSum;
            var variance = draws.Sum(draw => Math.Pow(draw.Weight / weightSum * (draw.Value - mean), 2));
            return new Estimate(mean, Confirmed: 0, variance, ModelVariance: 0, Draws: stop, Unlabelled: table.Truth.Count);
        });
    }
}
