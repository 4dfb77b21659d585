using Roostcount.Storage.Model;

namespace Roostcount.Surveys.Scoring;

/// <param name="Probabilities">For each of the day's tracks in order, the probability that it is a roost.</param>
internal sealed record DayScores(Day Day, double[] Probabilities);
