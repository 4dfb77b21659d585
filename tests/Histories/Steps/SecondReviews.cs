using Roostcount.Findings;
using Roostcount.Findings.Sensitivity;
using Roostcount.Review;
using Roostcount.Review.Blind;
using Roostcount.Review.Frames;
using Roostcount.Review.Screening;
using Roostcount.Storage.Model;

namespace Roostcount.Tests.Histories;

internal sealed partial class History
{
    /// <summary>A second review moves nothing. Once its day is settled, the chosen review stands like any other.</summary>
    [Plays(Theme.Any, 1, "submitSecondReview", "withdrawSecondReview", "settleDay")]
    public async Task ScreenBlind()
    {
        var (blind, settling, caller) = (_product.Get<BlindDesk>(), _product.Get<SettlingDesk>(), Installation.Caller);
        if (Any(blind.Waiting(caller)) is not { Date: var date })
        {
            return;
        }

        var (before, first) = (Summary(_product.Total()), _truth.ReviewOf(date));
        var day = blind.Open(Sky.Station, date, caller);
        var roosts = Any([Roosts, [0, 1], []]);
        var taken = day.Tracks.Where(track => roosts.Contains(Sky.EchoAt(track.Circles[0].XMetres))).ToList();
        var submission = new Submission(day.Version, ReviewOutcome.Screened, taken.ConvertAll(track => new TrackVerdict(TrackLabel.SwallowRoost, track.Number)));
        BlindReceipt receipt;
        try
        {
            receipt = await blind.SubmitAsync(Sky.Station, date, submission, caller, CancellationToken.None);
        }
        catch (ReviewException refusal) when (refusal.Refusal == Refusal.Unavailable)
        {
            return;
        }

        Assert.Equal(before, Summary(_product.Total()));
        if (OneIn(3))
        {
            settling.TakeBack(receipt.Id, _product.Signature);
            Assert.Contains(blind.Waiting(caller), waiting => waiting.Date == date);
            return;
        }

        var takesSecond = !OneIn(3);
        Note($"{date.Day} {string.Concat(roosts)} {takesSecond}");
        settling.Settle(receipt.Id, new(takesSecond, settling.Compare(receipt.Id).Version), _product.Signature);
        if (takesSecond)
        {
            var stored = _product.EvidenceOf(date).Reviews[^1];
            var review = new Verdict(stored.Id, date, ReviewOutcome.Screened, roosts)
            {
                IsOnRadar = day.Origin == DayOrigin.Radar,
                IsSearched = !stored.Basis.IsUnsearched,
                Counted = [.. taken.Select(track => Sky.EchoAt(track.Circles[0].XMetres)).Distinct()],
            };
            _truth = _truth with { Reviews = _truth.Reviews.Add(review) };
        }
        else
        {
            Assert.Equal((before, first.Id), (Summary(_product.Total()), _product.Day(date).ReviewId));
        }
    }

    /// <summary>Counting variants moves nothing, and the variant that changes nothing is the total.</summary>
    [Plays(Theme.Any, 1, "count-variants")]
    public async Task CountVariants()
    {
        var (counter, before) = (_product.Get<LateVariants>(), Summary(_product.Total()));
        foreach (var day in counter.Due(new()).Take(1))
        {
            await counter.CountAsync(day, CancellationToken.None);
        }

        var total = _product.Total();
        var usual = _product.Get<ChecksDesk>().All(new(), answer: null).Sensitivity.Rows.Find(row => row.Variant == Variant.AsCounted);
        Assert.Equal(before, Summary(total));
        Assert.Equal(total?.Estimate ?? -1, usual?.Estimate ?? -1, 1e-6);
        Assert.Equal(total?.Upper ?? -1, usual?.Upper ?? -1, 1e-3);
    }
}
