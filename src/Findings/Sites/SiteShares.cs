using System.Numerics.Tensors;
using Roostcount.Measurement;
using Roostcount.Measurement.Estimation;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Sites;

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

    // This share of each day's doubt is for a roost at a place that has had none.
    private const double NewPlaceDoubtShare = 0.1;

    // A guessed split of b birds has this times b²·s·(1 − s) as the variance of a share s: a quarter of an all-or-nothing split's.
    private const double GuessedSplitVariance = 0.25;

    // These keep shares defined on a day without tracks.
    private const double Negligible = 1e-6;
    private const double LeastShareOfDoubt = 1e-9;

    private readonly int _units;
    private readonly Dictionary<string, Shares> _sites = [];
    private readonly double[] _expected;
    private readonly double[] _doubt;

    // The screened birds of days that have no labels to place them by.
    private readonly double[] _guessed;

    /// <param name="days">By unit.</param>
    public SiteShares(int units, IEnumerable<(int Unit, PlacedDay Day)> days, Func<RoostStart, string> siteOf)
    {
        _units = units;
        _guessed = new double[units];
        foreach (var (unit, day) in days)
        {
            foreach (var track in day.Found.Where(track => track.Chance * track.Birds > 0))
            {
                var site = Named(siteOf(track));
                var part = new Part(track.Birds!.Value, track.Chance);
                site.Expected[unit] += part.Probability * part.Size;
                site.Doubt[unit] += part.Variance;
            }

            if (day.ScreenedBirds is > 0 and var birds)
            {
                ShareOut(unit, day, birds, siteOf);
            }
        }

        foreach (var site in _sites.Values)
        {
            site.AllowForMisses();
        }

        // A roost may also start where none has yet. And a day with no track near it has all its birds nowhere.
        var nowhere = Named(Nowhere);
        var doubt = Sum(_ => true, site => site.Doubt);
        TensorPrimitives.Add(nowhere.Expected, Negligible, nowhere.Expected);
        TensorPrimitives.MultiplyAdd(doubt, NewPlaceDoubtShare, nowhere.Doubt, nowhere.Doubt);
        TensorPrimitives.Add(nowhere.Doubt, Negligible, nowhere.Doubt);
        _expected = Sum(_ => true, site => site.Expected);
        _doubt = Sum(_ => true, site => site.Doubt);
    }

    /// <summary>Screened days with birds that were split by the detector's tracks, for want of labels.</summary>
    public int DaysGuessed => _guessed.Count(birds => birds > 0);

    /// <summary>Shares a total among the sites that were seen or matter, and last <see cref="Nowhere"/>, which takes the rest.</summary>
    public List<(string Site, double Birds, Estimate Estimate)> Split(Func<UnitFactors, Estimate> estimateOf, double total, IEnumerable<string> seen)
    {
        var expected = _sites.Where(site => site.Value.Expected.Sum() >= WorthARow * _expected.Sum()).Select(site => site.Key);
        var listed = seen.Union(expected).Where(site => site != Nowhere).ToHashSet();
        List<string> names = [.. listed.Order(StringComparer.Ordinal), Nowhere];
        var estimates = names.ConvertAll(name =>
            Estimate(estimateOf, site => name == Nowhere ? !listed.Contains(site) : site == name)
        );
        return
        [
            .. names.Zip(Apportioning.Share(total, estimates.ConvertAll(estimate => (estimate, estimate.Unlabelled))), estimates),
        ];
    }

    /// <summary>The chosen sites' share of each day.</summary>
    public UnitFactors FactorsOf(Func<string, bool> isChosen) =>
        new(
            Sum(isChosen, site => site.Label),
            [.. Sum(isChosen, site => site.Expected).Zip(_expected, (part, whole) => part / whole)],
            [.. Sum(isChosen, site => site.Doubt).Zip(_doubt, (part, whole) => Math.Max(LeastShareOfDoubt, part / whole))]
        );

    /// <summary>The birds of the sites that are chosen.</summary>
    public Estimate Estimate(Func<UnitFactors, Estimate> estimateOf, Func<string, bool> isChosen)
    {
        var factors = FactorsOf(isChosen);
        var label = factors.OfLabel;
        var estimate = estimateOf(factors);

        // A split that nobody has seen is not confirmed, and has an error of its own.
        var error = label.Zip(_guessed, (share, birds) => birds * birds * share * Math.Max(0, 1 - share) * GuessedSplitVariance).Sum();
        return error < Negligible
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

    /// <summary>Splits a screened day's birds among the sites of its roosts.</summary>
    private void ShareOut(int unit, PlacedDay day, double birds, Func<RoostStart, string> siteOf)
    {
        var isSeen = day.IsLabelled && day.Roosts.TrueForAll(roost => roost.Birds is not null);
        var (parts, room) = isSeen ? ByCountedRoosts(day) : ByGuess(day, birds);
        var sum = parts.Sum(part => part.Weight);

        // What a count holds beyond the room that its tracks have was missed, and has no place.
        var placed = sum > 0 ? Math.Min(1, room / birds) : 0;
        foreach (var (start, weight) in parts.Where(part => part.Weight > 0))
        {
            Named(siteOf(start)).Label[unit] += placed * weight / sum;
        }

        Named(Nowhere).Label[unit] += 1 - placed;
        _guessed[unit] = isSeen || placed == 0 ? 0 : birds;
    }

    /// <summary>Weights to split a day's birds by, and how many birds the weighted tracks have room for.</summary>
    private static (List<(RoostStart Start, double Weight)> Parts, double Room) ByCountedRoosts(PlacedDay day)
    {
        var parts = day.Roosts.ConvertAll(roost => (Start: roost, Weight: roost.Birds!.Value));
        return (parts, parts.Sum(part => part.Weight));
    }

    /// <summary>The same where the roosts were not counted: equally among labelled roosts, or else by the detector's tracks.</summary>
    private static (List<(RoostStart Start, double Weight)> Parts, double Room) ByGuess(PlacedDay day, double birds)
    {
        if (day.IsLabelled)
        {
            return (day.Roosts.ConvertAll(roost => (roost, 1.0)), birds);
        }

        var room = day.Found.Where(track => track.Chance >= LabelledDay.WorthALook).Sum(track => track.Birds ?? 0);
        return (day.Found.ConvertAll(track => (track, track.Chance * track.Birds ?? 0)), room);
    }

    private Shares Named(string name) => _sites.GetValueOrDefault(name) ?? (_sites[name] = new(_units));

    private double[] Sum(Func<string, bool> isChosen, Func<Shares, double[]> values)
    {
        var sum = new double[_units];
        foreach (var site in _sites.Where(site => isChosen(site.Key)))
        {
            TensorPrimitives.Add(sum, values(site.Value), sum);
        }

        return sum;
    }

    private sealed class Shares(int units)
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
