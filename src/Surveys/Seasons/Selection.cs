using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Seasons;

namespace Roostcount.Review.Surveys;

/// <summary>Some of the surveys. An empty or missing list allows all.</summary>
public sealed record Selection(IReadOnlyList<string>? Stations = null, IReadOnlyList<string>? Seasons = null)
{
    /// <summary>The name of a study. Only its seasons are selected, and each is shown as its part of that study.</summary>
    internal string? Study { get; init; }

    /// <summary>From lists as they are typed, with commas.</summary>
    public static Selection Parse(IEnumerable<string>? stations, IEnumerable<string>? seasons) =>
        new(Split(stations), Split(seasons));

    /// <summary>The selected surveys, by station and then by time. Those that are set aside are never among them.</summary>
    public List<Survey> From(RoostContext db) =>
        [
            .. Candidates(db)
                .Where(Allows)
                .OrderBy(survey => survey.Station, StringComparer.Ordinal)
                .ThenBy(survey => survey.FirstDate),
        ];

    /// <exception cref="ReviewException">A name matches nothing, so that a sum would silently lack it.</exception>
    public Selection RequireKnown(RoostContext db) => RequireAmong(new Selection { Study = Study }.From(db));

    /// <inheritdoc cref="RequireKnown"/>
    internal Selection RequireAmong(List<Survey> stored)
    {
        var surveys = stored.FindAll(Allows);
        var ofStations = surveys.Count > 0 ? surveys : stored;
        var unknown = (Stations ?? [])
            .Except(ofStations.Select(survey => survey.Station), StringComparer.OrdinalIgnoreCase)
            .Concat((Seasons ?? []).Except(surveys.Select(survey => survey.Season), StringComparer.OrdinalIgnoreCase))
            .FirstOrDefault();
        if (unknown is not null)
        {
            throw new ReviewException(
                Refusal.NotFound,
                $"Nothing that was asked for is stored under '{unknown}'{(Study is null ? "" : " in this study")}, or it is set aside. "
                    + "`roostcount status` lists the stations and seasons."
            );
        }

        return this;
    }

    /// <summary>It names no station, season or study.</summary>
    internal bool IsEverything => Stations is null or [] && Seasons is null or [] && Study is null;

    internal bool AllowsStation(string station) => Allows(Stations, station);

    internal bool Allows(Survey survey) => Allows(survey.Station, survey.Season);

    internal bool Allows(string station, string season) => AllowsStation(station) && Allows(Seasons, season);

    private static bool Allows(IReadOnlyList<string>? names, string name) =>
        names is null or [] || names.Contains(name, StringComparer.OrdinalIgnoreCase);

    private IEnumerable<Survey> Candidates(RoostContext db) =>
        Study is null
            ? db.Surveys.Where(survey => survey.Absence == null)
            : StudyMember.Of(db, StudyMember.StudyNamed(db, Study)).Select(member => member.Survey).OfType<Survey>().Distinct();

    private static List<string> Split(IEnumerable<string>? lists) =>
        [
            .. (lists ?? []).SelectMany(list =>
                list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            ),
        ];
}
