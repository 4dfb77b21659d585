using Roostcount.Storage.Evidence;
using Roostcount.Surveys.Changes;
using Roostcount.Worker.Processing;

namespace Roostcount.Tests.Histories;

internal sealed partial class History
{
    private bool _replaces;

    private void NoteCount(DateOnly date, int scans)
    {
        var earlier = _replaces && scans != 0 ? _truth.Counts.RemoveAll(count => count.Date == date) : _truth.Counts;
        _truth = _truth with { Counts = earlier.Add((date, scans)) };
    }

    private void Offer(string source, DateOnly date)
    {
        var (kind, some) = (_random.Next(8), _random.Next(1, Sky.Scans));
        for (var scan = 0; scan < Sky.Scans; scan++)
        {
            var copy = kind switch
            {
                0 => Copy.Absent,
                1 or 2 => scan < some ? Copy.Whole : Copy.Absent,
                3 => _random.Next(Sky.Scans) < some ? Copy.CutShort : Copy.Whole,
                4 => scan == some ? Copy.Unfetchable : Copy.Whole,
                _ => Copy.Whole,
            };
            Sky.Put(source, date, scan, copy);
        }
    }

    [Plays(Theme.Radar, 5, "run")]
    public async Task Run()
    {
        var occasion = Any([Occasion.Run, Occasion.Run, Occasion.Run, Occasion.Redo, Occasion.Redo, Occasion.Replace]);
        var (dates, source) = (SomeDates(), Any(_product.Sources));
        Note($"{occasion} {Path.GetFileName(source)} {Name(dates)}");
        _replaces = occasion == Occasion.Replace;
        await _product.Run(dates, source, occasion);
        _replaces = false;
    }

    [Plays(Theme.Radar, 2, "serve")]
    public async Task Night() => await _product.Night();

    [Plays(Theme.Radar, 5)]
    public Task ChangeScans()
    {
        var source = Any(_product.Sources);
        SomeDates().ForEach(date => Offer(source, date));
        return Task.CompletedTask;
    }

    /// <summary>The archive is unmounted for a night, or moves and leaves an empty folder.</summary>
    [Plays(Theme.Radar, 1)]
    public async Task LoseSource()
    {
        var (source, away) = (Any(_product.Sources), _product.Lab.PathOf("away"));
        Directory.Move(source, away);
        var leavesFolder = _random.Next(2) == 0 && Directory.CreateDirectory(source).Exists;
        await _product.Night();
        if (leavesFolder)
        {
            Directory.Delete(source);
        }

        Directory.Move(away, source);
    }

    [Plays(Theme.Radar, 1)]
    public async Task RunWhileDatabaseIsAway()
    {
        var (countsLeft, isAway) = (_random.Next(3), false);
        _sky.OnCount = (date, scans) =>
        {
            if (countsLeft-- > 0)
            {
                NoteCount(date, scans);
            }
            else if (!isAway)
            {
                _product.SetDatabaseAway(isAway = true);
            }
        };
        var outcome = await _product.Run(SomeDates(), Any(_product.Sources), Occasion.Redo);
        _sky.OnCount = NoteCount;
        if (isAway)
        {
            Assert.NotEmpty(outcome.Problems);
            _product.SetDatabaseAway(false);
        }
    }

    /// <summary>Withdraws all of a day's counts, and may then reinstate the one that stood.</summary>
    [Plays(Theme.Radar, 1, "evidence --withdraw", "evidence --reinstate")]
    public Task WithdrawCounts()
    {
        if (Any(_product.Days().Values.Where(day => ScansOf(day) > 0)) is not { } day)
        {
            return Task.CompletedTask;
        }

        Note($"{day.Date.Day}");
        var desk = _product.Get<EvidenceDesk>();
        var counts = _product.EvidenceOf(day.Date).Tries.Select(attempt => attempt.Id).ToList();
        counts.ForEach(id => desk.Withdraw(Withdrawable.Count, id, _product.Signature));
        _truth = _truth with { Counts = _truth.Counts.RemoveAll(count => count.Date == day.Date) };
        if (OneIn(2))
        {
            Note("reinstated");
            desk.Reinstate(Withdrawable.Count, counts.Single(id => day.CountedBy == $"count-{id}"), new(Sky.Station, day.Date), _product.Signature);
            NoteCount(day.Date, ScansOf(day).Value);
        }

        return Task.CompletedTask;
    }
}
