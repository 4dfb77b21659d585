using Microsoft.EntityFrameworkCore;
using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Basics;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Settings;

namespace Roostcount.Findings.Sensitivity;

/// <summary>The roosts that make up a screened day's count, on today's scale.</summary>
/// <param name="Roosts">Null where the count came without them.</param>
/// <param name="IsCountedLikeToday">Otherwise its circles' variants are of other settings than today's.</param>
internal sealed record ScreenedRoosts(Day Day, List<ReviewedTrack>? Roosts, bool IsCountedLikeToday)
{
    private const double Rounding = 1e-4;

    /// <summary>The circles whose variants are lacking, and could be counted from the scans.</summary>
    public List<StoredBox> Countable => IsCountedLikeToday ? [.. (Roosts ?? []).SelectMany(roost => roost.Boxes).Where(box => box.LacksVariants())] : [];

    public static List<ScreenedRoosts> Of(RoostContext db, Survey survey, List<LabelledDay> days, RulesInForce rules)
    {
        var ids = db.DaysOf(survey).Select(day => day.Id);
        var late = db.VariantCounts.AsNoTracking()
            .Where(count => ids.Contains(count.DayId))
            .AsEnumerable()
            .Where(count => rules.CountLike(count.Settings))
            .SelectMany(count => count.Boxes.Scaled(rules.ScaleOf(count.Settings)), (count, box) => (count.DayId, Box: box))
            .ToLookup(one => one.DayId, one => one.Box);
        return [.. days.Where(day => day.Day is { Status: DayStatus.Done, ScreenedBirds: not null }).Select(day => Of(day, [.. late[day.Day.Id]], rules))];
    }

    /// <summary>The same circle with the same birds, so that one's variants hold for the other.</summary>
    public static bool AreAlike(StoredBox one, StoredBox other) => (one.Time, one.Circle()) == (other.Time, other.Circle()) && AreEqual(one.Birds, other.Birds);

    /// <summary>Null if the day lacks what the variant needs.</summary>
    public double? BirdsUnder(Variant variant)
    {
        if (!variant.ChangesRoosts)
        {
            return Day.ScreenedBirds;
        }

        var birds = Roosts?.ConvertAll(variant.Of);
        return birds is null || birds.Contains(null) || (birds.Count > 0 && variant.BirdsOf is not null && !IsCountedLikeToday) ? null : birds.Sum();
    }

    public bool IsSameUnder(Variant variant) => AreEqual(Day.ScreenedBirds, BirdsUnder(variant));

    private static bool AreEqual(double? one, double? other) => one is { } first && other is { } second && Math.Abs(first - second) <= Rounding * Math.Max(1, first);

    private static ScreenedRoosts Of(LabelledDay day, List<StoredBox> late, RulesInForce rules)
    {
        var settings = day.Labelling?.Basis?.Settings;
        var scale = rules.ScaleOf(settings);
        var roosts = (day.Labelling?.Tracks ?? [])
            .Where(track => track.Label.IsRoost())
            .Select(track => track with { Birds = track.Birds * scale, Boxes = [.. track.Boxes.Scaled(scale).Select(Completed)] })
            .ToList();
        var addsUp = roosts.TrueForAll(roost => roost.Birds is not null) && AreEqual(day.Day.ScreenedBirds, roosts.Sum(roost => roost.Birds));
        return new(day.Day, addsUp ? roosts : day.Day.ScreenedBirds == 0 ? [] : null, rules.CountLike(settings));

        StoredBox Completed(StoredBox box) => box.LacksVariants() && late.Find(other => AreAlike(box, other)) is { } counted ? box with { Variants = counted.Variants } : box;
    }
}
