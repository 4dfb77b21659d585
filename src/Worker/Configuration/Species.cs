using Microsoft.Extensions.Configuration;
using Roostcount.Radar.Sun;
using Roostcount.Tracking.Counting;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Configuration;

internal enum Species
{
    Birds,
    Bats,
}

/// <summary>The defaults for bats, which are those that roost-system uses for them.</summary>
internal static class BatDefaults
{
    private const string CrossSection = "counting:crossSectionCm2";

    private static readonly Dictionary<string, string?> Values = new()
    {
        ["window:event"] = "sunset",
        ["window:minutesBefore"] = "90",
        ["window:minutesAfter"] = "150",
        [CrossSection] = "4.519",
        ["counting:maxDbz"] = "40",
    };

    /// <summary>Those that the config does not state itself.</summary>
    /// <param name="stated">The config as it is without them.</param>
    /// <exception cref="CommandException">It states the window of birds, as a copy of the example file does.</exception>
    public static IEnumerable<KeyValuePair<string, string?>> Beside(IConfiguration configuration, Settings stated)
    {
        var areStated = Values.ToLookup(value => !string.IsNullOrWhiteSpace(configuration[value.Key]));
        if (areStated[true].Any(value => value.Key == "window:event") && stated.Window.Event != SunEvent.Sunset)
        {
            var keys = string.Join(", ", areStated[true].Select(value => value.Key.Replace(':', '.')));
            throw new CommandException($"The setting species is bats, but window.event is sunrise. Take out {keys}, which it sets for you.");
        }

        // A cross-section would overrule a mass that was given.
        var hasOwnMass = stated.Counting.MassGrams != new CountingSettings().MassGrams;
        return areStated[false].Where(value => !(hasOwnMass && value.Key == CrossSection));
    }
}
