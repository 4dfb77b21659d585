using Roostcount.Radar.Stations;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Storage.Model;
using Roostcount.Tracking.Scoring;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Surveys.Scoring;

/// <summary>The track scorer over some days of one station. It learns from their labels, and scores any of their tracks.</summary>
internal sealed class TrackChances
{
    private readonly List<TrackSample> _samples = [];
    private readonly List<(int Sample, Day Day, int Track)> _scorable = [];
    private readonly Func<IEnumerable<int>, double[]> _score;

    public TrackChances(IEnumerable<LabelledDay> days, SunEvent sunEvent)
    {
        foreach (var day in days.Where(day => day.Day.Tracks.Count > 0 || day.Labelling is not null))
        {
            AddSamples(day, SunTimes.Of(sunEvent, StationTable.Get(day.Day.Station), day.Day.Date), sunEvent == SunEvent.Sunset);
        }

        _score = TrackScorer.BuiltIn.ScorerOf(_samples);
    }

    /// <summary>For each wanted day, the probability that each of its tracks is a roost, by the track's index.</summary>
    public ILookup<Day, (int Track, double Chance)> Of(Predicate<Day> isWanted)
    {
        var wanted = _scorable.FindAll(track => isWanted(track.Day));
        var chances = _score(wanted.Select(track => track.Sample));
        return wanted.Zip(chances).ToLookup(pair => pair.First.Day, pair => (pair.First.Track, pair.Second));
    }

    private void AddSamples(LabelledDay labelled, DateTimeOffset sun, bool isAtDusk)
    {
        var day = labelled.Day;
        var labels = day.Tracks.Select(labelled.Reviewed).Select(track => track?.IsViewed == true ? track : null).ToList();
        foreach (var (index, track) in day.Tracks.Index())
        {
            if (track.Dropped is null && track.Boxes.Any(box => box.Score is not null))
            {
                var sample = new TrackSample(day.Date, sun, track.Boxes.ToTrack(), labels[index]?.Label.IsRoost())
                {
                    Birds = track.Birds,
                    IsAtDusk = isAtDusk,
                };
                _scorable.Add((_samples.Count, day, index));
                _samples.Add(day.Origin == DayOrigin.Radar ? sample.FromOurDetector() : sample);
            }
        }

        // Added roosts, and those of a review that was made before the day was counted again, only mark their places.
        foreach (var roost in labelled.Labelling?.Tracks ?? [])
        {
            if (roost.Label.IsRoost() && roost.IsViewed && !labels.Contains(roost))
            {
                var start = new Track([new Box(roost.Boxes[0].Time, roost.Boxes[0].Circle())]);
                _samples.Add(new TrackSample(day.Date, sun, start, IsRoost: true));
            }
        }
    }
}
