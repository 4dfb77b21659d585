using Roostcount.Measurement.Estimation;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Surveys.StudyParts;

/// <summary>
/// One year of a study. The floor at the confirmed birds is put on its sum, since a floor on each of many thinly sampled seasons would
/// bias it. The seasons then share that sum, so that what is shown adds up.
/// </summary>
internal sealed class StudyYear
{
    /// <param name="parts">Of those members that have a survey, and perhaps of others.</param>
    public StudyYear(List<StudyMember> members, Dictionary<StudyMember, SeasonPart> parts)
    {
        Members = members;
        Parts = members.Where(parts.ContainsKey).ToDictionary(member => member, member => parts[member]);
        var estimated = Parts.Where(one => one.Value.HasEstimate).ToList();
        var estimates = estimated.ConvertAll(one => one.Value.Estimate);

        // A season that happened to be drawn whole still adds its unbiased figure, and not its exact one.
        Estimate = estimates.Count == 0 ? null : Estimate.Sum(estimates) with { Unbiased = estimates.Sum(one => one.Unbiased) };
        var shares = Estimate is null ? [] : Apportioning.Share(Estimate.Total, estimates.ConvertAll(one => (one, one.Unlabelled)));
        Shown = estimated.Select(one => one.Key).Zip(shares).ToDictionary();
    }

    public int Year => Members[0].Row.Year;

    public List<StudyMember> Members { get; }

    public Dictionary<StudyMember, SeasonPart> Parts { get; }

    /// <summary>Of the seasons that have one; null if none has.</summary>
    public Estimate? Estimate { get; }

    /// <summary>The total that is shown for each of those seasons.</summary>
    public Dictionary<StudyMember, double> Shown { get; }

    /// <summary>Whether the study ended without a member, so that nothing that becomes of it can change the study.</summary>
    public bool HasEndedWithout(StudyMember member) => member.Row.IsReleased && !Shown.ContainsKey(member);
}
