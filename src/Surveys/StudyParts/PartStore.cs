using Microsoft.EntityFrameworkCore;
using Roostcount.Measurement.Studies;
using Roostcount.Storage;
using Roostcount.Storage.Model;
using Roostcount.Storage.Studies;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Studies;

namespace Roostcount.Surveys.StudyParts;

/// <summary>Gives the parts of a study's seasons: as they are stored where that still holds, and else worked out from their days.</summary>
internal sealed class PartStore(RoostContext db, StudySeasons loaded)
{
    /// <summary>Call it whenever a survey's summary is made again, since its days may have changed.</summary>
    public static void Forget(RoostContext db, Survey survey) => db.StudyParts.Where(part => part.SurveyId == survey.Id).ExecuteDelete();

    /// <summary>For each of the members that have a survey.</summary>
    public Dictionary<StudyMember, SeasonPart> Parts(List<StudyMember> members) =>
        Read(members, parts => parts.Select(part => new Stored<string>(part.StudySeasonId, part.SurveyId, part.Summary)), SeasonPart.Read, SeasonPart.Of);

    /// <inheritdoc cref="SeasonPart.DaysOf"/>
    public Dictionary<StudyMember, DayShare[]> Days(List<StudyMember> members) =>
        Read(
            members,
            parts => parts.Select(part => new Stored<double[]>(part.StudySeasonId, part.SurveyId, part.Days)),
            SeasonPart.ReadDays,
            SeasonPart.DaysOf
        );

    /// <summary>Stores the parts that are lacking or no longer hold. A survey that has changed gets its own when it is topped up.</summary>
    public void Refresh(List<StudyMember> members)
    {
        var held = Holding(members).Select(part => new { part.StudySeasonId, part.SurveyId }).ToHashSet();
        var stale = members.FindAll(member =>
            member.Survey is { Summary: not null } survey && !held.Contains(new { StudySeasonId = member.Row.Id, SurveyId = survey.Id })
        );
        if (stale.Count == 0)
        {
            return;
        }

        var fresh = loaded.Of(stale).AsParallel().AsOrdered().Select(season => SeasonPart.Of(season).ToStored(season)).ToList();
        foreach (var station in stale.GroupBy(member => member.Row.Station, member => member.Row.Id))
        {
            var ids = station.ToList();
            db.StudyParts.Where(part => ids.Contains(part.StudySeasonId)).ExecuteDelete();
        }

        db.InsertAll(fresh);
    }

    /// <summary>The stored parts of these members' years that rest on today's rounds.</summary>
    private IQueryable<StoredPart> Holding(List<StudyMember> members)
    {
        var study = loaded.Progress.Study.Id;
        var rounds = loaded.Progress.UsableRounds;
        var first = members.Min(member => (int?)member.Row.Year);
        var last = members.Max(member => (int?)member.Row.Year);
        return from part in db.StudyParts
               join row in db.StudySeasons on part.StudySeasonId equals row.Id
               where row.StudyId == study && row.Year >= first && row.Year <= last && part.UsableRounds == rounds
               select part;
    }

    private Dictionary<StudyMember, T> Read<TStored, T>(
        List<StudyMember> members,
        Func<IQueryable<StoredPart>, IQueryable<Stored<TStored>>> column,
        Func<TStored, T> read,
        Func<SeasonInStudy, T> workOut
    )
    {
        var stored = column(Holding(members)).ToDictionary(part => (part.Row, part.Survey), part => part.Value);
        var byHolding = members
            .Where(member => member.Survey is not null)
            .ToLookup(member => member.Survey!.Summary is not null && stored.ContainsKey((member.Row.Id, member.Survey.Id)));
        var fromStore = byHolding[true].Select(member => (member, read(stored[(member.Row.Id, member.Survey!.Id)])));
        return fromStore.Concat(byHolding[false].Zip(loaded.Of(byHolding[false]).Select(workOut))).ToDictionary();
    }

    private sealed record Stored<T>(int Row, int Survey, T Value);
}
