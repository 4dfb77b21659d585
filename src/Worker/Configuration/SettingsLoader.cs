using System.Text.Json;
using Microsoft.Extensions.Configuration;
using Quartz;
using Roostcount.Import;
using Roostcount.Import.Files;
using Roostcount.Radar;
using Roostcount.Radar.Stations;
using Roostcount.Review;
using Roostcount.Worker.Shell;

namespace Roostcount.Worker.Configuration;

/// <summary>The defaults, then the config file, then variables such as <c>ROOSTCOUNT__MEASUREMENT__BUDGET</c>.</summary>
internal static class SettingsLoader
{
    /// <summary>That of the config file which is looked for in the data folder.</summary>
    public const string FileName = "roostcount.json";

    private const string VariablePrefix = "ROOSTCOUNT__";

    /// <exception cref="CommandException">The file cannot be read, or a setting is wrong.</exception>
    public static Settings Load(string? file, IReadOnlyDictionary<string, string?> variables)
    {
        var overrides = variables
            .Where(variable => variable.Key.StartsWith(VariablePrefix, StringComparison.OrdinalIgnoreCase))
            .ToDictionary(
                variable => variable.Key[VariablePrefix.Length..].Replace("__", ":", StringComparison.Ordinal),
                variable => variable.Value
            );
        RequireEachOnce(overrides.Keys);
        var (values, folder) = file is null ? ([], null) : Read(file);
        var configuration = new ConfigurationBuilder().AddInMemoryCollection(values).AddInMemoryCollection(overrides).Build();
        try
        {
            var settings = Bind(configuration) with
            {
                StatesRules = States("species") || States("window") || States("counting"),
                StatesSeasons = States("seasons"),
            };
            return Checked(folder is null ? settings : Anchored(settings, folder));
        }
        catch (Exception error) when (error is CommandException or InputException or ReviewException)
        {
            string?[] places = [file, overrides.Count > 0 ? $"the {VariablePrefix} variables" : null];
            throw new CommandException($"{error.Message} Correct it in {string.Join(" or ", places.OfType<string>())}.", error);
        }

        // A file is the whole config, so that taking a key out of it goes back to the default.
        bool States(string section) => file is not null || configuration.GetSection(section).Exists();
    }

    private static Settings Bind(IConfiguration configuration)
    {
        var stated = SettingsBinder.Bind<Settings>(configuration);
        if (stated.Species == Species.Birds)
        {
            return stated;
        }

        var withDefaults = new ConfigurationBuilder().AddConfiguration(configuration).AddInMemoryCollection(BatDefaults.Beside(configuration, stated));
        return SettingsBinder.Bind<Settings>(withDefaults.Build());
    }

    private static void RequireEachOnce(IEnumerable<string> keys)
    {
        if (keys.GroupBy(key => key, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            var name = VariablePrefix + twice.Key.Replace(":", "__", StringComparison.Ordinal).ToUpperInvariant();
            throw new CommandException($"The variable {name} is set twice, in different letter case. Unset one of them.");
        }
    }

    /// <summary>Its keys, and the folder that its paths start from: the working one, if it comes through a pipe.</summary>
    private static (List<KeyValuePair<string, string?>> Values, string? Folder) Read(string file)
    {
        try
        {
            using var stream = File.OpenRead(file);
            using var text = new MemoryStream();
            stream.CopyTo(text);
            text.Position = 0;
            return (
                text.Length == 0 ? [] : [.. new ConfigurationBuilder().AddJsonStream(text).Build().AsEnumerable()],
                stream.CanSeek ? Path.GetDirectoryName(Path.GetFullPath(file)) : Environment.CurrentDirectory
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CommandException(
                $"The config file {file} {(File.Exists(file) ? "cannot be read" : "does not exist")}. Check --config; config/roostcount.json is a file to start from.",
                error
            );
        }
        catch (JsonException error)
        {
            throw new CommandException(
                $"The config file {file} is not valid JSON at line {error.LineNumber + 1}. Look there and on the line before for a missing comma, "
                    + "bracket or straight quote, or a backslash that is not doubled.",
                error
            );
        }
        catch (FormatException error)
        {
            throw new CommandException($"The config file {file} cannot be used: {error.Message}", error);
        }
    }

    /// <summary>Paths are relative to the file, so that a service finds them from any working folder.</summary>
    private static Settings Anchored(Settings settings, string folder)
    {
        return settings with
        {
            Source = settings.Source.Location.Contains("://", StringComparison.Ordinal)
                ? settings.Source
                : settings.Source with
                {
                    Location = Full(settings.Source.Location)!,
                },
            Detector = settings.Detector with { Model = Full(settings.Detector.Model) },
            Tracking = settings.Tracking with { Turbines = Full(settings.Tracking.Turbines) },
            Measurement = settings.Measurement with { Prior = Full(settings.Measurement.Prior) },
        };

        string? Full(string? path) => path is null ? null : Path.GetFullPath(path, folder);
    }

    private static Settings Checked(Settings settings)
    {
        if (!CronExpression.TryParse(settings.Schedule.Cron, out _))
        {
            throw new CommandException(
                $"The setting schedule.cron is '{settings.Schedule.Cron}' but must give second, minute, hour, day, month and weekday, such as '0 30 3 * * ?'."
            );
        }

        settings = settings with
        {
            Prior = settings.Measurement.Prior is { } prior ? PriorFile.Read(prior) : null,
            Stations = Known(settings.Stations, "stations"),
            Seasons = [.. settings.Seasons.Select(season => season with { Stations = Known(season.Stations, "seasons") })],
        };
        settings.Calendar.RequireDistinct(settings.Stations);
        return settings;
    }

    private static List<string> Known(IEnumerable<string> stations, string key)
    {
        try
        {
            return [.. stations.Select(id => StationTable.Get(id).Id).Distinct()];
        }
        catch (RadarException error)
        {
            throw new CommandException($"The setting {key} is wrong. {error.Message}", error);
        }
    }
}
