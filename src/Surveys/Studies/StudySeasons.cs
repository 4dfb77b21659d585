using Roostcount.Measurement;
using Roostcount.Measurement.Studies;
using Roostcount.Storage;
using Roostcount.Surveys.Scoring;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;

namespace Roostcount.Surveys.Studies;

/// <summary>A study's seasons with their days, each read once. Use one only within a transaction, and only while no evidence is added.</summary>
internal sealed class StudySeasons(RoostContext db, StudyProgress progress)
{
    private readonly Dictionary<(string Station, int Year), SeasonInStudy> _loaded = [];

    public StudyProgress Progress => progress;

    private RulesInForce Rules => field ??= RulesInForce.Load(db);

    /// <summary>Those of the members that have a survey, in their order.</summary>
    public List<SeasonInStudy> Of(IEnumerable<StudyMember> members)
    {
        var wanted = members.Where(member => member.Survey is not null).ToList();
        foreach (var station in wanted.Where(member => !_loaded.ContainsKey(KeyOf(member))).GroupBy(member => member.Row.Station))
        {
            SeasonInStudy.Load(db, progress, [.. station], Rules).ForEach(season => _loaded[(station.Key, season.Row.Year)] = season);
        }

        return wanted.ConvertAll(member => _loaded[KeyOf(member)]);
    }

    /// <summary>The seasons' units, with what their tracks lead one to expect.</summary>
    public List<SeasonUnits> WithGuesses(List<SeasonInStudy> seasons)
    {
        var guesses = seasons
            .GroupBy(season => season.Row.Station, season => season.Survey)
            .ToDictionary(station => station.Key, station => StoredGuesses.Of(db, [.. station]));
        return seasons.ConvertAll(season => season.Units with { Guesses = GuessesOf(season, guesses[season.Row.Station]) });
    }

    private static (string, int) KeyOf(StudyMember member) => (member.Row.Station, member.Row.Year);

    private static Guess?[] GuessesOf(SeasonInStudy season, Dictionary<int, Guess> byDay) =>
        Array.ConvertAll(season.Days, day => day is null ? null : byDay.GetValueOrDefault(day.Id));
}
