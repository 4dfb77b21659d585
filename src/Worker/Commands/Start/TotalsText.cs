using Roostcount.Review;
using Roostcount.Review.Exports;
using Roostcount.Review.Surveys;
using Roostcount.Surveys.Settings;
using Roostcount.Surveys.Totals;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Commands.Start;

/// <summary>The totals as <c>status</c> and <c>run</c> print them: a table, and then what to know of each season.</summary>
internal static class TotalsText
{
    public static void Print(TextWriter output, IReadOnlyList<SurveyTotal> totals, Wording wording)
    {
        if (totals.Count == 0)
        {
            output.WriteLine(
                "No day has been processed yet. Start with `roostcount run`, or name stations in the config file and use `roostcount serve`."
            );
            return;
        }

        new CsvTable<SurveyTotal>
        {
            { "Station", total => total.Station },
            { "Season", total => total.Season },
            { "Estimate", total => Birds(total.Estimate) },
            {
                $"{totals[0].Confidence * 100:0.#}% interval",
                total => total.Lower is null ? "-" : $"{Birds(total.Lower)} - {Birds(total.Upper)}"
            },
            { "Detector", total => Birds(total.DetectorBirds) },
            { "Done", total => total.DaysProcessed },
            { "No data", total => total.DaysWithoutData },
            { "Failed", total => total.DaysFailed },
            { "Lacking", total => total.DaysLacking },
            { "Stale", total => total.DaysStale },
            { "Screened", total => total.DaysScreened },
            { "Waiting", total => total.Waiting.Count },
            { "State", total => (total.Provisional ? "provisional" : "final") + (total.IsPartOfStudy ? $", part of {total.Study}" : "") },
        }.Print(output, totals);

        // A study may have hundreds of seasons, and speaks for them all.
        foreach (var total in totals.Where(total => !total.IsPartOfStudy))
        {
            var remarks = Remarks(total).Select(remark => Terminal.OneLine(wording.Say(remark))).ToList();
            if (remarks.Count > 0)
            {
                output.WriteLine($"\n{total.Station} {total.Season}\n  {string.Join("\n  ", remarks)}");
            }
        }
    }

    private static IEnumerable<string> Remarks(SurveyTotal total) =>
        [
            .. OnPrecision(total),
            .. OnMissingBirds(total),
            .. OnModelsAndQueue(total),
            .. total.Acceptances.Select(Describe),
            .. total.Reasons,
        ];

    private static IEnumerable<string> OnPrecision(SurveyTotal total)
    {
        if (total.TrueBirds is not null)
        {
            yield return $"Simulated. The true total is {Birds(total.TrueBirds)}.";
        }

        if (total.ForecastPrecision > 0)
        {
            yield return $"Forecast: the sample's {total.SampleDays} days should give about ±{total.ForecastPrecision * 100:0}%.";
        }

        if (total.DaysExtra > 0)
        {
            yield return $"The total counts {Vocabulary.Count(total.DaysExtra, "day")} screened by choice, "
                + "and so is only nearly unbiased. It leans high if days were chosen for birds that the detector had missed.";
        }

        var target = $"±{total.TargetPrecision * 100:0.#}%";
        if (total.MoreDaysForTarget == 0 && total.DaysLacking == 0)
        {
            yield return $"The interval is within {target}.";
        }

        if (total.MoreDaysForTarget is { } days && days != 0)
        {
            var advice = total.Waiting.Count == 0 && !total.Provisional ? " Raise measurement.budget to draw them." : "";
            yield return $"About {days} more screened {(days == 1 ? "day" : "days")} would reach {target}.{advice}";
        }
    }

    private static IEnumerable<string> OnMissingBirds(SurveyTotal total)
    {
        if (total.DaysLacking > 0)
        {
            yield return $"The total lacks {Vocabulary.Count(total.DaysLacking, "day")}, whose birds are not known.";
        }

        if (total is { DaysLacking: > 0, Filled: { } filled })
        {
            yield return $"With those filled in from their neighbours it is {Birds(filled.Estimate)} "
                + $"({Birds(filled.Lower)} to {Birds(filled.Upper)}).";
        }

        if (total.Filled is { UnjudgedShare: > 0 and var share })
        {
            yield return $"That takes {share * 100:0}% of the unscreened days to be ones that cannot be judged, as in the sample.";
        }

        if (total.Missed is { } missed)
        {
            yield return $"Searching a sample adds {Birds(missed.Estimate)} ({Birds(missed.Lower)} to {Birds(missed.Upper)}) "
                + $"to the {Birds(missed.ImportedBirds)} that the imported screening had.";
        }

        if (total.DaysPartial > 0)
        {
            yield return $"Days that may be low, having no scan for half an hour or more while roosts leave: {total.DaysPartial}. "
                + "`roostcount export days` marks them as partial.";
        }

        if (total.DaysUnsearched > 0)
        {
            yield return "Days imported as screened or screened without every scan, and so not searched for missed roosts: "
                + $"{total.DaysUnsearched}. One that was screened here returns to the queue when `run` or `serve` finds its scans.";
        }
    }

    private static IEnumerable<string> OnModelsAndQueue(SurveyTotal total)
    {
        if (total.Models.Count > 1)
        {
            yield return $"Its days were counted or screened with several models ({string.Join(", ", total.Models)}). "
                + $"{CountingModels.Effect}. `roostcount export days` has each day's model and screened_model.";
        }

        if (total.Waiting.Count > 0)
        {
            var dates = string.Join(", ", total.Waiting.Select(draw => draw.Date.Iso()));
            yield return $"Queue: {dates}. Screen it in the page of `roostcount serve`.";
        }
    }

    private static string Describe(AcceptanceView one) =>
        $"{one.By} accepted {Vocabulary.Count(one.Days, "day")} on {one.At:yyyy-MM-dd}: “{one.Reason}”";

    private static string Birds(double? birds) => birds is null ? "-" : $"{birds:N0}";
}
