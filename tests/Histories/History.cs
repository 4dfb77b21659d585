using Roostcount.Review;
using Roostcount.Review.Screening;
using Roostcount.Storage.Evidence;
using Roostcount.Storage.Model;
using Roostcount.Surveys.Changes;
using Roostcount.Surveys.Seasons;
using Roostcount.Worker.Processing;

namespace Roostcount.Tests.Histories;

/// <summary>One random life of an installation, with its mishaps. Reviews are simulated.</summary>
internal sealed class History : IAsyncDisposable
{
    private const int Steps = 14;
    private static readonly int[] Roosts = [1, 2];
    private static readonly SeasonSettings[] Seasons =
    [
        new() { Start = new(12, 27), End = new(1, 3) },
        new() { Start = new(12, 27), End = new(12, 31) },
        new()
        {
            Start = new(12, 29),
            End = new(1, 2),
            Name = "winter",
        },
        new()
        {
            Start = new(12, 30),
            End = new(12, 31),
            Name = "short",
        },
    ];

    private readonly Random _random;
    private readonly Sky _sky;
    private readonly Installation _product;
    private Truth _truth = new();
    private (string File, Truth Truth)? _backup;
    private bool _replaces;

    public History(int seed)
    {
        (_random, _sky) = (new(seed), new(seed));
        _product = new(_sky);
        _sky.OnCount = NoteCount;
    }

    public List<string> Log { get; } = [];

    /// <summary>How often a total was final, and so was held against the truth.</summary>
    public int FinalTotals { get; private set; }

    public async Task Play()
    {
        (int Weight, Func<Task> Step)[] steps =
        [
            (5, Run),
            (2, _product.Night),
            (5, ChangeScans),
            (1, LoseSource),
            (1, RunWhileDatabaseIsAway),
            (2, ChangeCounting),
            (2, ChangeSeason),
            (3, Import),
            (1, UndoImport),
            (4, Review),
            (1, AddNote),
            (1, BackUpOrRestore),
            (2, ScreenAllAndCheck),
        ];
        var deck = steps.SelectMany(step => Enumerable.Repeat(step.Step, step.Weight)).ToArray();
        Array.ForEach(Sky.Dates, date => Array.ForEach(_product.Sources, source => Offer(source, date)));
        foreach (var step in _random.GetItems(deck, Steps).Prepend(Run).Append(ScreenAllAndCheck).Append(MendAndCheck))
        {
            Log.Add(step.Method.Name);
            await step();
            Assert.Equal(_truth.Reviews, _product.Reviews());
        }
    }

    public ValueTask DisposeAsync() => _product.DisposeAsync();

    private T Any<T>(IEnumerable<T> choices) => choices.ToList() is [_, ..] all ? all[_random.Next(all.Count)] : default;

    private List<DateOnly> SomeDates() => [.. _product.Dates.Where(_ => _random.Next(3) > 0)];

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

    private async Task Run()
    {
        var occasion = Any([Occasion.Run, Occasion.Run, Occasion.Run, Occasion.Redo, Occasion.Redo, Occasion.Replace]);
        var (dates, source) = (SomeDates(), Any(_product.Sources));
        Log[^1] += $" {occasion} {Path.GetFileName(source)} {string.Join(",", dates.Select(date => date.Day))}";
        _replaces = occasion == Occasion.Replace;
        await _product.Run(dates, source, occasion);
        _replaces = false;
    }

    private Task ChangeScans()
    {
        var source = Any(_product.Sources);
        SomeDates().ForEach(date => Offer(source, date));
        return Task.CompletedTask;
    }

    /// <summary>The archive is unmounted for a night, or moves and leaves an empty folder.</summary>
    private async Task LoseSource()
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

    private async Task RunWhileDatabaseIsAway()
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

    private Task ChangeCounting()
    {
        var counting = _truth.Counting;
        counting =
            _random.Next(2) == 0
                ? counting with
                {
                    MassGrams = 74 - counting.MassGrams,
                }
                : counting with
                {
                    MaxDbz = 65 - counting.MaxDbz,
                };
        Log[^1] += $" {counting.MassGrams} g, {counting.MaxDbz} dBZ";
        _truth = _truth with { Counting = counting };
        return _product.Configure(_product.Settings with { Counting = counting });
    }

    private Task ChangeSeason()
    {
        var season = Any(Seasons);
        Log[^1] += $" {season.Start} to {season.End}";
        return _product.Configure(_product.Settings with { Seasons = [season] });
    }

    private Task Import()
    {
        var (isScreened, statesDates) = (_random.Next(3) > 0, _random.Next(2) == 0);
        Import(
            SomeDates().FindAll(_ => _random.Next(2) == 0).ToDictionary(date => date, _ => 100.0 * _random.Next(50)),
            isScreened,
            statesDates
        );
        return Task.CompletedTask;
    }

    private void Import(Dictionary<DateOnly, double> birds, bool isScreened, bool statesDates)
    {
        var table =
            "station_day,n_animals\n" + string.Concat(birds.Select(day => $"{Sky.Station}{day.Key:yyyyMMdd},{day.Value:R}\n"));
        Log[^1] += $" [screened {isScreened}, dates {statesDates}: {string.Join(",", birds.Keys.Select(date => date.Day))}]";
        if (birds.Count > 0 && _product.Import(table, isScreened, statesDates ? (Sky.Dates[0], Sky.Dates[^1]) : null) is { } id)
        {
            var rows = _product
                .Dates.Where(date => statesDates || birds.ContainsKey(date))
                .Select(date => new TableRow(
                    id,
                    date,
                    birds.TryGetValue(date, out var count) ? count : null,
                    isScreened,
                    _truth.Counting
                ));
            _truth = _truth with { Rows = _truth.Rows.AddRange(rows) };
        }
    }

    private Task UndoImport()
    {
        if (Any(_truth.Rows) is { Import: var id })
        {
            _product.Get<EvidenceDesk>().Withdraw(Withdrawable.Import, id, _product.Signature);
            _truth = _truth with { Rows = _truth.Rows.RemoveAll(row => row.Import == id) };
        }

        return Task.CompletedTask;
    }

    /// <summary>A first review or a correction, which may be wrong, give up, or put the day off.</summary>
    private async Task Review()
    {
        foreach (var day in _product.Days().Values.Where(day => day.Status == DayStatus.Done && _random.Next(3) == 0))
        {
            var outcome = Any([ReviewOutcome.Screened, ReviewOutcome.Screened, ReviewOutcome.CannotJudge, ReviewOutcome.Later]);
            if (outcome != ReviewOutcome.Later || day.ScreenedBirds is null)
            {
                await Screen(day, outcome, Any([Roosts, Roosts, [0, 1], []]));
            }
        }
    }

    private async Task AddNote()
    {
        var day = Any(
            _product.Days().Values.Where(day => day.Gap is null && _truth.Verdicts.GetValueOrDefault(day.Date) is not null)
        );
        if (day is not null)
        {
            await _product.Submit(
                _product.Get<ScreeningDesk>().Open(Sky.Station, day.Date),
                ReviewOutcome.Screened,
                null,
                "a note"
            );
            _truth = _truth with { Reviews = _truth.Reviews + 1 };
        }
    }

    private async Task Screen(Day day, ReviewOutcome outcome, int[] roosts)
    {
        // Without tracks the reviewer would have to draw the roosts, and these scans show nothing.
        outcome = day.Origin != DayOrigin.Radar && outcome == ReviewOutcome.Screened ? ReviewOutcome.CannotJudge : outcome;
        var view = _product.Get<ScreeningDesk>().Open(Sky.Station, day.Date);
        var verdicts = view
            .Tracks.Where(track => track.Number is not null)
            .Select(track => new TrackVerdict(
                roosts.Contains(Sky.EchoAt(track.Boxes[0].XMetres)) ? TrackLabel.SwallowRoost : TrackLabel.NonRoost,
                track.Number
            ));
        try
        {
            await _product.Submit(view, outcome, verdicts);
            Log[^1] += $" [{day.Date.Day} {outcome}]";
            var verdict = outcome == ReviewOutcome.Screened ? roosts : null;
            _truth = _truth with
            {
                Reviews = _truth.Reviews + 1,
                Verdicts = outcome == ReviewOutcome.Later ? _truth.Verdicts : _truth.Verdicts.SetItem(day.Date, verdict),
            };
        }
        catch (ReviewException refusal) when (refusal.Refusal == Refusal.Unavailable)
        {
            // Its birds must be counted again under today's settings, which these scans allow only through a run.
            Assert.Contains(view.Tracks, track => track.Birds is null);
        }
    }

    private async Task BackUpOrRestore()
    {
        if (_backup is not var (file, truth))
        {
            _backup = ((await _product.Lab.Run("backup")).Succeeded().Out.Trim(), _truth);
            return;
        }

        if (_truth.Reviews > truth.Reviews)
        {
            (await _product.Lab.Run("restore", file)).Refused(1, $"{_truth.Reviews - truth.Reviews} review", "--discard-newer");
            Assert.Equal(_truth.Reviews, _product.Reviews());
        }

        // What the restore replaced is the next one's backup, so that nothing is shown to be lost.
        var saved = (await _product.Lab.Run("restore", file, "--discard-newer"))
            .Succeeded()
            .Out.Split("What was there is in ")[1]
            .Split(".\n")[0];
        _backup = _truth.Reviews >= truth.Reviews ? null : (saved, _truth);
        using (var replaced = Storage.Database.OpenFile(saved))
        {
            Assert.Equal(_truth.Reviews, replaced.Read(db => db.Reviews.Count(review => !review.IsImported)));
        }

        _truth = truth with { Counting = _truth.Counting };
        await _product.Configure(_product.Settings);
    }

    /// <summary>
    /// Screens what the product asks for and every other day, accepts the unknown ones, and holds a final total to the truth.
    /// </summary>
    private async Task ScreenAllAndCheck()
    {
        var queued = _product.Get<SurveyQueue>().Waiting().Select(draw => draw.Date).ToList();
        foreach (
            var day in _product
                .Days()
                .Values.Where(day => queued.Contains(day.Date) || day is { Status: DayStatus.Done, ScreenedBirds: null })
        )
        {
            await Screen(day, ReviewOutcome.Screened, Roosts);
        }

        if (_product.Total() is not { } open)
        {
            return;
        }

        var days = _product.Days();
        var claimed = _product.Dates.Where(date => days.GetValueOrDefault(date) is { Gap: null }).ToList();
        Assert.True(
            open.Provisional || open.DaysAccepted == _product.Dates.Count() - claimed.Count,
            "Final without a person's word."
        );
        if (open.DaysStale > 0)
        {
            Assert.True(open.Provisional);
            return;
        }

        _product.Get<SurveyRulings>().Accept(new(), (DateOnly.MinValue, DateOnly.MaxValue), _product.Signature);
        if (_product.Total() is { Provisional: false } total)
        {
            var truth = claimed.Sum(date => _truth.BirdsOn(_sky, date, ScansOf(days[date])));
            Assert.Equal(truth, total.Estimate.Value, 1e-6);
            Assert.Equal(
                (total.Estimate, total.Estimate, _product.Dates.Count() - claimed.Count),
                (total.Lower, total.Upper, total.DaysLacking)
            );
            FinalTotals++;
        }
    }

    /// <summary>Whatever went before, whole scans and right reviews must lead to the whole truth.</summary>
    private async Task MendAndCheck()
    {
        foreach (var (date, scan) in Sky.Dates.SelectMany(date => Enumerable.Range(0, Sky.Scans).Select(scan => (date, scan))))
        {
            Sky.Put(_product.Sources[0], date, scan, Copy.Whole);
        }

        await _product.Night();
        Assert.All(_product.Dates, date => Assert.Equal(DayStatus.Done, _product.Days()[date].Status));
        foreach (var id in _truth.Rows.Select(row => row.Import).Distinct())
        {
            _product.Get<EvidenceDesk>().Withdraw(Withdrawable.Import, id, _product.Signature);
        }

        _truth = _truth with { Rows = [] };
        await _product.Run(_product.Dates, _product.Sources[0], Occasion.Run);
        var replaced = _product.Days().Values.Where(day => ScansOf(day) != Sky.AllScans).Select(day => day.Date).ToList();
        Assert.All(replaced, date => Assert.DoesNotContain((date, Sky.AllScans), _truth.Counts));
        await _product.Run(replaced, _product.Sources[0], Occasion.Redo);
        foreach (
            var day in _product
                .Days()
                .Values.Where(day => day.Gap is not null || _truth.Verdicts.GetValueOrDefault(day.Date) != Roosts)
        )
        {
            await Screen(day, ReviewOutcome.Screened, Roosts);
        }

        var total = _product.Total();
        Assert.Empty(total.Reasons);
        Assert.Equal(
            _product.Dates.Sum(date => _sky.Birds(date, Sky.AllScans, _truth.Counting, Roosts)),
            total.Estimate.Value,
            1e-6
        );
        Assert.Equal(0, total.DaysLacking + total.DaysStale);
    }

    private static int? ScansOf(Day day) =>
        day.Origin == DayOrigin.Radar
            ? Sky.MaskOf(day.Date, day.Scans.Where(scan => scan.Problem is null).Select(scan => scan.Time))
            : null;
}
