using Roostcount.Findings.Seasons;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;

namespace Roostcount.Findings.Sensitivity;

/// <summary>All that the sensitivity analysis keeps of one season.</summary>
internal sealed record SeasonVariants(SurveyTotal Total, Dictionary<Variant, VariedSeason> Under, Dictionary<RadarChange, List<RadarDay>> Radar)
{
    public static SeasonVariants Of(RoostContext db, CheckedSeason season)
    {
        var screened = ScreenedRoosts.Of(db, season.Facts.State.Survey, season.Days, season.Rules);
        return new(
            season.Facts.Total,
            Variant.All.ToDictionary(variant => variant, variant => VariedSeason.Of(season, screened, variant)),
            RadarChange.All.ToDictionary(change => change, change => change.DaysOf(season))
        );
    }

    /// <summary>With hidden mornings filled, the other unknown days are too. So that variant is set against the filled total.</summary>
    public SensitivityRow Row(Variant variant)
    {
        var varied = Under[variant];
        var row = new SensitivityRow(variant, Total.Station, Total.Season, Total.Provisional) { Note = varied.Note };
        if (varied.Estimate is not { } estimate)
        {
            return row;
        }

        if (variant != Variant.HiddenFilled || varied is { HiddenDays: 0, Filled: null })
        {
            var interval = estimate.IntervalAt(Total.Confidence);
            return row with { Estimate = estimate.Total, Lower = interval?.Lower, Upper = interval?.Upper, Usual = Total.Estimate };
        }

        return varied.Filled is { } filled
            ? row with { Estimate = filled.Estimate, Lower = filled.Lower, Upper = filled.Upper, Usual = Total.Filled!.Estimate, Note = Notes.Join($"Rain mostly hid {Vocabulary.Count(varied.HiddenDays, "morning")}.", varied.Note) }
            : row with { Note = "Too many days are hidden, unknown or still to come for a filled total." };
    }
}
