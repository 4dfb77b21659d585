namespace Roostcount.Tests.Measurement;

public static class Coins
{
    /// <summary>Plays something once for every way in which its coins can fall, and gives each result with its chance.</summary>
    public static List<(double Chance, T Result)> Enumerate<T>(Func<Func<double, bool>, T> play)
    {
        List<(double, T)> outcomes = [];
        Stack<List<bool>> starts = new([
            [],
        ]);
        while (starts.TryPop(out var falls))
        {
            var tossed = 0;
            var chance = 1.0;
            var result = play(heads =>
            {
                if (tossed == falls.Count)
                {
                    if (heads is > 0 and < 1)
                    {
                        starts.Push([.. falls, false]);
                    }

                    falls.Add(heads > 0);
                }

                chance *= falls[tossed] ? heads : 1 - heads;
                return falls[tossed++];
            });
            outcomes.Add((chance, result));
        }

        Assert.Equal(1, outcomes.Sum(outcome => outcome.Item1), 1e-9);
        return outcomes;
    }
}
