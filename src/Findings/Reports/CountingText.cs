using Roostcount.Findings.Trends;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Counting;

namespace Roostcount.Findings.Reports;

/// <summary>The paragraph of the methods that says where the days' birds came from.</summary>
/// <param name="traits">Of each season.</param>
internal sealed class CountingText(List<SurveyTotal> totals, List<SeasonTraits> traits, CountingRules rules, DaySources days)
{
    private const int MostStationsNamed = 12;

    private readonly CountingSettings _counting = rules.Counting;

    private string Window =>
        $"from {rules.Window.MinutesBefore} minutes before {rules.Window.Event.Word()} "
        + $"to {rules.Window.MinutesAfter} minutes after it";

    public string Paragraph() =>
        Prose.Paragraph(
            totals.Exists(total => total.TrueBirds is not null)
                ? "These birds, and any reviews that came with them, are simulated."
                : null,
            Seasons(),
            Detected(),
            Recounted(),
            Imported(),
            Conversion(),
            Correlation(),
            _counting.Rule == CountingRule.Interpolated && days.FromScans > 0
                ? "Unlike in the published counts, tilts were interpolated to fixed angles, "
                    + "so that counts do not depend on the scan pattern."
                : null,
            days.OwnScales == 0 ? null : $"{Vocabulary.Count(days.OwnScales, "season")} kept an earlier cross-section."
        );

    private string Seasons()
    {
        var stations = totals.Select(total => total.Station).Distinct().ToList();
        var names = stations.Count > MostStationsNamed ? $"{stations.Count} stations" : string.Join(", ", stations);
        var spans = totals.Select(total => $"{total.FirstDate:d MMMM} to {total.LastDate:d MMMM}").Distinct();
        return $"We used {Vocabulary.Count(totals.Count, "station-season")} of NEXRAD weather radar ({names}), "
            + $"from {string.Join(" or ", spans)}, in {Prose.Range(totals.Select(total => total.FirstDate.Year))}.";
    }

    private string? Detected()
    {
        var models = totals.SelectMany(total => total.Models).Distinct().DefaultIfEmpty("not recorded").ToList();
        return days.Detected == 0
            ? null
            : $"On {Vocabulary.Count(days.Detected, "day")}, roosts were detected and tracked with roostcount {Methods.Version} "
                + $"(detector {string.Join(", ", models)}) in the scans {Window}."
                + (models.Count > 1 ? " These detectors may draw circles of different sizes, which was not corrected for." : "");
    }

    private string? Recounted() =>
        days.Recounted == 0
            ? null
            : $"On {Vocabulary.Count(days.Recounted, "day")}, screened tracks were imported, and their birds were counted "
                + $"in the scans with roostcount {Methods.Version}.";

    private string Imported() =>
        Prose.Paragraph(
            days.Imported == 0
                ? null
                : $"For {Vocabulary.Count(days.Imported, "day")}, automatic counts or tracks were imported from another tool, "
                    + "such as that of Perez et al. (2024).",
            days.ScreenedElsewhere == 0
                ? null
                : $"For {Vocabulary.Count(days.ScreenedElsewhere, "day")}, only a screened count was imported.",
            days.Recounted + days.Imported + days.ScreenedElsewhere == 0
                ? null
                : $"Imported days were taken to cover the time {Window}, and were not cut to it."
        );

    private string Conversion()
    {
        var animal = _counting.CrossSectionCm2 is null ? $", that of a bird of {_counting.MassGrams:0.##} g" : "";
        var how =
            $"to animals as in Belotti et al. (2023), with a cross-section of {_counting.AnimalCm2:0.##} cm²{animal}, "
            + $"in a square of {2 * _counting.SquareScale:0.##} radii a side and up to {_counting.MaxHeightMetres:N0} m above the radar";
        var limit = $"{_counting.MaxDbz:0.##} dBZ or more";
        if (days.FromScans == 0)
        {
            return $"The imported counts were taken to convert reflectivity {how}. "
                + $"Gates of {limit} were taken to count as empty.";
        }

        return $"Reflectivity was converted {how}. Gates of {limit} counted as empty."
            + (days.Imported + days.ScreenedElsewhere > 0 ? " Imported counts were taken to be made alike." : "");
    }

    /// <summary>The limit can mask only what roostcount counted itself, and only in scans that have ρhv.</summary>
    private string Correlation()
    {
        const string OfImports = "Whether imported counts had a limit on ρhv was not recorded.";
        if (days.FromScans == 0)
        {
            return OfImports;
        }

        var withLimit = traits.Count(season => season.MaskedShare != 0);
        var isEveryScan = traits.TrueForAll(season => season.MaskedShare == 1);
        var limit =
            $"Gates with a ρhv of {_counting.MaxCorrelation:0.###} or more counted as empty, "
            + "a limit that the counts of Belotti et al. did not have.";
        var seasons = Vocabulary.Count(traits.Count, "season");
        var ours =
            !_counting.MasksRain ? "No limit was set on ρhv."
            : withLimit == 0 ? "The scans had no ρhv, so no limit on it applied."
            : isEveryScan ? limit
            : $"{limit} It applied only to dual-polarisation scans, in at most {withLimit} of {seasons}.";
        return Prose.Paragraph(ours, days.Imported + days.ScreenedElsewhere > 0 ? OfImports : null);
    }
}
