using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Samples;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Studies;
using Roostcount.Surveys.Totals;

namespace Roostcount.Surveys.StudyParts;

/// <summary>Reads one study's years, each once. Use one only within a transaction, and only while no evidence is added.</summary>
internal sealed class StudyReader
{
    private readonly RoostContext _db;
    private readonly Dictionary<int, StudyYear> _years = [];
    private readonly Dictionary<int, (StudyYear Year, StudyMember Member)> _bySurvey = [];

    public StudyReader(RoostContext db, Study study)
    {
        _db = db;
        Progress = StudyProgress.Load(db, study);
        Seasons = new(db, Progress);
        Store = new(db, Seasons);
    }

    public Study Study => Progress.Study;

    public StudyProgress Progress { get; }

    public StudySeasons Seasons { get; }

    public PartStore Store { get; }

    /// <summary>By station, then by year.</summary>
    public List<StudyMember> Members => field ??= StudyMember.Of(_db, Study);

    /// <summary>All its years, in order.</summary>
    public List<StudyYear> Years()
    {
        Load(Members.FindAll(member => !_years.ContainsKey(member.Row.Year)));
        return [.. _years.Values.OrderBy(year => year.Year)];
    }

    /// <summary>What the study adds to a survey's total, and the summary to make that total from.</summary>
    /// <param name="asPart">Shows the survey as its part of the study, in place of any total of its own.</param>
    public (SurveySummary Summary, StudyShare Share) ShareOf(Survey survey, SurveySummary summary, bool asPart)
    {
        if (!_bySurvey.ContainsKey(survey.Id))
        {
            Load(StudyMember.Of(_db, Study, StudyMember.RowsOf(_db, survey).First(row => row.StudyId == Study.Id).Year));
        }

        var (year, member) = _bySurvey[survey.Id];
        var waiting =
            from draw in Progress.Waiting
            where draw.StudySeasonId == member.Row.Id
            select new WaitingDraw(survey.Station, survey.Season, draw.Date, draw.Number, draw.IsPutOff) { Study = Study.Name };
        var share = new StudyShare(Study.Name, [.. waiting]);
        if (!asPart)
        {
            return (summary, share);
        }

        var part = year.Parts[member];
        var ofPart = summary with
        {
            Estimate = part.HasEstimate ? part.Estimate with { Unbiased = year.Shown[member] } : part.Estimate,
            Outside = part.Outside,
            OutsideBirds = part.OutsideBirds,
            Plan = null,
            Filling = part.Filling,
            Searched = part.Searched,
            Sample = SampleFacts.None with { Methods = [SamplingMethod.Planned], ExtraDays = part.ExtraDays, Study = Study.Name },
        };
        return (ofPart, share with { IsPart = true, HasEstimate = part.HasEstimate, WhyProvisional = WhyProvisional(part) });
    }

    private void Load(List<StudyMember> members)
    {
        var parts = members.Count == 0 ? [] : Store.Parts(members);
        foreach (var year in members.GroupBy(member => member.Row.Year).Select(ofYear => new StudyYear([.. ofYear], parts)))
        {
            _years[year.Year] = year;
            foreach (var member in year.Parts.Keys)
            {
                _bySurvey[member.Survey!.Id] = (year, member);
            }
        }
    }

    private string? WhyProvisional(SeasonPart part)
    {
        var hasDrawsToCome = Progress.Waiting.Count > 0 || (part.Open > 0 && Progress.Drawn < Progress.Size);
        if (part.Estimate.IsExact && part.Outside == 0)
        {
            return null;
        }

        if (hasDrawsToCome)
        {
            return $"It is a part of the study {Study.Name}, which has screened {Progress.Screened:N0} of its {Vocabulary.Count(Progress.Size, "day")}.";
        }

        if (part.Outside > 0)
        {
            return Progress.HasEnded
                ? $"The study {Study.Name} has ended without those days. A new one can take them: `roostcount study add`."
                : $"The study {Study.Name} has still to draw from those days.";
        }

        return part.Estimate.Draws < Measurement.Estimation.Estimate.LeastDrawsForInterval
            ? $"The study {Study.Name} has too few draws for an interval."
            : null;
    }
}
