using Roostcount.Review;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;

namespace Roostcount.Surveys.Seasons;

/// <summary>A station-season that a study wants.</summary>
/// <param name="Survey">Null while it has no days, or is set aside.</param>
internal sealed record StudyMember(StudySeason Row, Survey? Survey, bool IsSetAside)
{
    public string Name => $"{Row.Station} {Season}";

    public string Season => Survey?.Season ?? Row.Season;

    /// <summary>Nobody has counted it, nor said that the study can do without it, and the study has not ended.</summary>
    public bool IsAwaited => Survey is null && !IsSetAside && Row is { Excuse: null, IsReleased: false };

    /// <summary>A study's members, by station and then by year.</summary>
    /// <param name="year">If given, only those of that year.</param>
    public static List<StudyMember> Of(RoostContext db, Study study, int? year = null)
    {
        var rows = db.StudySeasons.Where(row => row.StudyId == study.Id && (year == null || row.Year == year));
        return Of(db, [.. rows]);
    }

    public static List<StudyMember> Of(RoostContext db, List<StudySeason> rows)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        var first = rows.Min(row => row.MiddleDate);
        var last = rows.Max(row => row.MiddleDate);
        var surveys = db
            .Surveys.Where(survey => survey.FirstDate <= last && survey.LastDate >= first)
            .Where(survey => survey.Absence == null || survey.Absence == Absence.SetAside)
            .ToLookup(survey => survey.Station);
        return
        [
            .. from row in rows.OrderBy(row => row.Station, StringComparer.Ordinal).ThenBy(row => row.Year)
            let survey = surveys[row.Station].Where(one => IsOf(row, one)).MinBy(one => one.Absence is not null)
            select new StudyMember(row, survey?.Absence is null ? survey : null, survey?.Absence is not null),
        ];
    }

    /// <summary>The survey's places in studies, the latest study's last.</summary>
    public static List<StudySeason> RowsOf(RoostContext db, Survey survey) =>
        [
            .. db
                .StudySeasons.Where(row => row.Station == survey.Station)
                .Where(row => row.MiddleDate >= survey.FirstDate && row.MiddleDate <= survey.LastDate)
                .OrderBy(row => row.StudyId),
        ];

    /// <exception cref="ReviewException">No study has that name.</exception>
    public static Study StudyNamed(RoostContext db, string name)
    {
        var studies = db.Studies.OrderBy(study => study.Id).ToList();
        var advice = studies.Count == 0
            ? "Add one with `roostcount study add`."
            : $"The studies are: {string.Join(", ", studies.Select(study => study.Name))}.";
        return studies.Find(study => study.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new ReviewException(Refusal.NotFound, $"There is no study '{name}'. {advice}");
    }

    private static bool IsOf(StudySeason row, Survey survey) => survey.FirstDate <= row.MiddleDate && row.MiddleDate <= survey.LastDate;
}
