using Roostcount.Measurement.DayModel;
using Roostcount.Radar.Sources;
using Roostcount.Radar.Sun;
using Roostcount.Review;
using Roostcount.Review.Surveys;
using Roostcount.Storage;
using Roostcount.Surveys.Seasons;
using Roostcount.Surveys.Settings;
using Roostcount.Tracking.Counting;
using Roostcount.Tracking.Detection;
using Roostcount.Tracking.Tracks;

namespace Roostcount.Worker.Configuration;

/// <summary>The config file. config/roostcount.json documents each key and shows its default.</summary>
internal sealed record Settings
{
    public IReadOnlyList<string> Stations { get; init; } = [];

    /// <summary>It only chooses the defaults of the window and the counting.</summary>
    public Species Species { get; init; }

    public IReadOnlyList<SeasonSettings> Seasons { get; init; } = [new()];

    public SourceSettings Source { get; init; } = new();

    public ScanWindow Window { get; init; } = new();

    public DetectorSettings Detector { get; init; } = new();

    public TrackingSettings Tracking { get; init; } = new();

    public CountingSettings Counting { get; init; } = new();

    public MeasurementSettings Measurement { get; init; } = new();

    public ScheduleSettings Schedule { get; init; } = new();

    public ReviewSettings Review { get; init; } = new();

    public DatabaseSettings Database { get; init; } = new();

    public MonitoringSettings Monitoring { get; init; } = new();

    /// <summary>A file or a variable speaks of the window or the counting. Otherwise the database's own settings hold.</summary>
    internal bool StatesRules { get; init; }

    internal bool StatesSeasons { get; init; }

    /// <summary>That of the setting measurement.prior, read once.</summary>
    internal DayPrior? Prior { get; init; }

    internal SurveyConfig SurveyConfig => new(new(Window, Counting), StatesRules, Calendar, StatesSeasons) { Prior = Prior };

    public SeasonCalendar Calendar => new(Seasons);

    internal IEnumerable<object> Sections =>
        [SurveyConfig, Calendar, Source, Detector, Tracking, Counting, Measurement, Schedule, Review, Monitoring];
}
