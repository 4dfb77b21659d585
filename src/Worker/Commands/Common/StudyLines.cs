using Roostcount.Review;
using Roostcount.Surveys.Queries;

namespace Roostcount.Worker.Commands.Common;

/// <summary>A study as the commands print it.</summary>
internal static class StudyLines
{
    /// <summary>What it is, and then what it waits for.</summary>
    public static IEnumerable<string> Of(StudyStatus study)
    {
        var state = study.Provisional ? "provisional" : "final";
        yield return $"Study {study.Name}: {Vocabulary.Count(study.Stations.Count, "station")}, {Years(study)}, "
            + $"{study.DaysScreened:N0} of {Vocabulary.Count(study.Days, "day")} screened, {(study.HasEnded ? $"ended and {state}" : state)}";
        foreach (var reason in study.Reasons)
        {
            yield return $"  {reason}";
        }

        if (study.DaysWaiting > 0)
        {
            yield return "  Screen them in the page of `roostcount serve`.";
        }

        foreach (var remark in study.Remarks)
        {
            yield return $"  {remark}";
        }
    }

    public static string Years(StudyStatus study) => study.Years is [var first, .., var last] ? $"{first} to {last}" : $"{study.Years[0]}";

    public static void Warn(Invocation call, IEnumerable<string> warnings) => call.Say(warnings.Select(warning => $"Warning: {warning}"));
}
