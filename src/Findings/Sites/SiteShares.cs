using System.Numerics.Tensors;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Surveys.Scoring;

namespace Roostcount.Findings.Sites;

/// <summary>How each day of a season is split among sites, so that its survey can be read for any set of them.</summary>
internal sealed class SiteShares
{
    /// <summary>The name under which birds go that belong to no site.</summary>
    public const string Nowhere = "";

    // A site with no likely roost is still listed if the detector expects so much of the season there.
    private const double WorthARow = 0.01;

    private const int NearbyDays = 7;

    // Roosts that have no track are expected where the nearby days' birds are: this share of them, with this much doubt.
    private const double MissedShare = 0.05;
    private const double MissedDoubt = 0.3;
    private const double NewPlaceDoubtShare = 0.1;

    private readonly int _units;
    private readonly Dictionary<string, Site> _sites = [];
    private readonly double[] _expected;
    private readonly double[] _doubt;

    // The screened birds of days that have no labels to place them by.
    private readonly double[] _guessed;

    /// <param name="days">By unit.</param>
    public SiteShares(int units, IEnumerable<(int Unit, PlacedDay Day)> days, Func<RoostStart, string> siteOf)
    {
        (_units, _guessed) = (units, new double[units]);
        foreach (var (unit, day) in days)
        {
            foreach (var track in day.Found.Where(track => track.Chance * track.Birds > 0))
            {
                var (site, part) = (Named(siteOf(track)), new Part(track.Birds!.Value, track.Chance));
                site.Expected[unit] += part.Probability * part.Size;
                site.Doubt[unit] += part.Variance;
            }

            if (day.Day.ScreenedBirds is > 0 and var birds)
            {
                ShareOut(unit, day, birds, siteOf);
            }
        }

        foreach (var site in _sites.Values)
        {
            site.AllowForMisses();
        }

        // A roost may also start where none has yet. And a day with no track near it has all its birds nowhere.
        var (nowhere, doubt) = (Named(Nowhere), Sum(_ => true, site => site.Doubt));
        TensorPrimitives.Add(nowhere.Expected, 1e-6, nowhere.Expected);
        TensorPrimitives.MultiplyAdd(doubt, NewPlaceDoubtShare, nowhere.Doubt, nowhere.Doubt);
        TensorPrimitives.Add(nowhere.Doubt, 1e-6, nowhere.Doubt);
        (_expected, _doubt) = (Sum(_ => true, site => site.Expected), Sum(_ => true, site => site.Doubt));
    }

    /// <summary>Screened days with birds that were split by the detector's tracks, for want of labels.</summary>
    public int DaysGuessed => _guessed.Count(birds => birds > 0);

    /// <summary>Shares a total among the sites that were seen or matter, and last <see cref="Nowhere"/>, which takes the rest.</summary>
    public List<(string Site, double Birds, Estimate Estimate)> Split(ISurvey survey, double total, IEnumerable<string> seen)
    {
        var expected = _sites.Where(site => site.Value.Expected.Sum() >= WorthARow * _expected.Sum()).Select(site => site.Key);
        var listed = seen.Union(expected).Where(site => site != Nowhere).ToHashSet();
        List<string> names = [.. listed.Order(StringComparer.Ordinal), Nowhere];
        var estimates = names.ConvertAll(name =>
            Estimate(survey, site => name == Nowhere ? !listed.Contains(site) : site == name)
        );
        return
        [
            .. names.Zip(Apportioning.Share(total, estimates.ConvertAll(estimate => (estimate, estimate.Unlabelled))), estimates),
        ];
    }

    /// <summary>The birds of the sites that are chosen.</summary>
    public Estimate Estimate(ISurvey survey, Func<string, bool> isChosen)
    {
        var label = Sum(isChosen, site => site.Label);
        var estimate = survey.EstimateOf(
            new(
                label,
                [.. Sum(isChosen, site => site.Expected).Zip(_expected, (part, whole) => part / whole)],
                [.. Sum(isChosen, site => site.Doubt).Zip(_doubt, (part, whole) => Math.Max(1e-9, part / whole))]
            )
        );

        // A split that nobody has seen is not confirmed, and has an error of its own.
        var error = label.Zip(_guessed, (share, birds) => birds * birds * share * Math.Max(0, 1 - share) / 4).Sum();
        return error < 1e-6
            ? estimate
            : estimate with
            {
                Unbiased = estimate.IsExact ? estimate.Confirmed : estimate.Unbiased,
                Confirmed = Math.Max(0, estimate.Confirmed - label.Zip(_guessed, (share, birds) => share * birds).Sum()),
                ConfirmedEarly = 0,
                Variance = (estimate.IsExact ? 0 : estimate.Variance) + error,
                ModelVariance = (estimate.IsExact ? 0 : estimate.ModelVariance) + error,
                Draws = estimate.IsExact ? int.MaxValue : estimate.Draws,
                Unlabelled = estimate.Unlabelled + DaysGuessed,
            };
    }

    private void ShareOut(int unit, PlacedDay day, double birds, Func<RoostStart, string> siteOf)
    {
        var isSeen = day.IsLabelled && day.Roosts.TrueForAll(roost => roost.Birds is not null);
        var parts =
            isSeen ? day.Roosts.ConvertAll(roost => (Start: roost, Weight: roost.Birds!.Value))
            : day.IsLabelled ? day.Roosts.ConvertAll(roost => (Start: roost, Weight: 1.0))
            : day.Found.ConvertAll(track => (Start: track, Weight: track.Chance * track.Birds ?? 0));

        // What a count holds beyond its tracks was missed, and has no place.
        var room =
            isSeen ? parts.Sum(part => part.Weight)
            : day.IsLabelled ? birds
            : day.Found.Where(track => track.Chance >= LabelledDay.WorthALook).Sum(track => track.Birds ?? 0);
        var sum = parts.Sum(part => part.Weight);
        var placed = sum > 0 ? Math.Min(1, room / birds) : 0;
        foreach (var (start, weight) in parts.Where(part => part.Weight > 0))
        {
            Named(siteOf(start)).Label[unit] += placed * weight / sum;
        }

        Named(Nowhere).Label[unit] += 1 - placed;
        _guessed[unit] = isSeen || placed == 0 ? 0 : birds;
    }

    private Site Named(string name) => _sites.GetValueOrDefault(name) ?? (_sites[name] = new(_units));

    private double[] Sum(Func<string, bool> isChosen, Func<Site, double[]> values)
    {
        var sum = new double[_units];
        foreach (var site in _sites.Where(site => isChosen(site.Key)))
        {
            TensorPrimitives.Add(sum, values(site.Value), sum);
        }

        return sum;
    }

    private sealed class Site(int units)
    {
        /// <summary>Its share of each screened day's birds.</summary>
        public double[] Label { get; } = new double[units];

        public double[] Expected { get; } = new double[units];

        public double[] Doubt { get; } = new double[units];

        public void AllowForMisses()
        {
            double[] tracked = [.. Expected];
            for (var unit = 0; unit < units; unit++)
            {
                var nearby = tracked.AsSpan(Math.Max(0, unit - NearbyDays)..Math.Min(units, unit + NearbyDays + 1));
                var level = TensorPrimitives.Sum<double>(nearby) / nearby.Length;
                Expected[unit] += MissedShare * level;
                Doubt[unit] += Math.Pow(MissedDoubt * level, 2);
            }
        }
    }
}
