using System.ComponentModel.DataAnnotations;

namespace Roostcount.Worker.Configuration;

internal sealed record ScheduleSettings
{
    /// <summary>When the nightly job runs, as a Quartz cron expression in the server's time zone.</summary>
    [Required]
    public string Cron { get; init; } = "0 30 3 * * ?";

    /// <summary>Also counts each station as soon as the last scan of its window has arrived.</summary>
    public bool EachMorning { get; init; } = true;

    /// <summary>Also processes every season day from this date on.</summary>
    public DateOnly? Since { get; init; }

    /// <summary>For how long after a morning its scans are listed again, in case more have arrived.</summary>
    [Range(0, 60)]
    public int LateScanDays { get; init; } = 7;
}
