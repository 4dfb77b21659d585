using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Support;

/// <summary>Simulated days put straight into the database, for tests that need no radar data.</summary>
public static class StoredSeason
{
    public static readonly DateOnly First = new(2020, 8, 1);

    public static double BirdsOn(int day) => day % 4 == 3 ? 0 : 1000 + 731 * (day * day % 23);

    public static Database OpenDatabase(this Lab lab) => Database.Open(new DataFolder(lab.Data));

    public static Lab Store(
        this Lab lab,
        IEnumerable<int> days,
        int length = 40,
        string station = "KDOX",
        DayStatus status = DayStatus.Done
    )
    {
        using var database = lab.OpenDatabase();
        database.Write(db =>
        {
            var survey = new SurveyLedger(database, new(new()), new() { Seed = 1 }, lab.Clock).SurveyOf(
                db,
                station,
                "2020",
                First,
                First.AddDays(length - 1)
            );
            foreach (var index in days)
            {
                var birds = status == DayStatus.Done ? BirdsOn(index) : 0;
                var time = new DateTimeOffset(First.AddDays(index), new TimeOnly(10, 0), TimeSpan.Zero);
                var day = db
                    .Days.Add(
                        new Day
                        {
                            SurveyId = survey.Id,
                            Station = station,
                            Date = First.AddDays(index),
                            Status = status,
                            Revision = 1,
                            DetectorBirds = birds,
                            Origin = DayOrigin.ImportedCount,
                            TrackProbabilities = [1],
                            Scans = [new("scan", time, 1)],
                            TriedAt = DateTime.UtcNow,
                        }
                    )
                    .Entity;
                if (birds > 0)
                {
                    day.Tracks.Add(
                        new DayTrack
                        {
                            Number = 1,
                            Birds = birds,
                            Boxes = [new(time, 1000, 40_000, 5000, 0.7, birds)],
                        }
                    );
                }
            }
        });
        return lab;
    }

    public static string DrawsFingerprint(this Lab lab)
    {
        using var database = lab.OpenDatabase();
        return string.Join(
            "\n",
            database
                .Read(db => db.Draws.OrderBy(draw => draw.SurveyId).ThenBy(draw => draw.Number).ToList())
                .Select(draw => $"{draw.Number} {draw.DayId} {string.Join(" ", draw.Probabilities.Concat(draw.Predictions))}")
        );
    }
}
