using System.Text.RegularExpressions;
using Mono.Cecil;

namespace Roostcount.Tests.Architecture;

/// <summary>Holds the code to what docs/architecture.md says may use what.</summary>
public class LayerTests
{
    private const int MostFilesInFolder = 15;

    private static readonly string[] Foundations = ["Radar", "Tracking", "Measurement", "Storage"];

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Radar"] = [],
        ["Measurement"] = [],
        ["Storage"] = [],
        ["Tracking"] = ["Radar"],
        ["Simulation"] = ["Radar"],
        ["Surveys"] = Foundations,
        ["Import"] = [.. Foundations, "Surveys"],
        ["Findings"] = [.. Foundations, "Surveys"],
        ["Review"] = [.. Foundations, "Surveys", "Findings"],
        ["Worker"] = [.. Foundations, "Surveys", "Findings", "Review", "Import", "Simulation"],
    };

    // A folder, or a file at the top of its project, may use only those before it.
    private static readonly Dictionary<string, string> Layers = new()
    {
        ["Surveys"] =
            "Basics Seasons Settings Days Scoring Sites Gaps Studies Samples Totals StudyParts Keeping Queries Changes Compatibility SurveyServices",
        ["Findings"] =
            "Geography Drawing Seasons Timing Trends Sites Studies Bulletins Screeners Detector Sensitivity FindingsDesk RoostDesk ChecksDesk Figures Exports Reports Package Compatibility FindingsServices",
        ["Review"] = "ReviewSettings Access Frames Screening Blind Api Compatibility ReviewServices",
        ["Worker"] =
            "Shell Configuration Monitoring Processing Scheduling/Mornings Scheduling Backups Scans Replays Demo Hosting Commands/Common Commands/Start "
            + "Commands/Studies Commands/Results Commands/Roosts Commands/MovingIn Commands/Mending Commands/Operation Commands/SingleScans Commands/Trials Commands Program",
    };

    [Fact]
    public void A_project_uses_only_those_below_it()
    {
        var references =
            from module in Codebase.Modules
            from other in MayUse.Keys.Except(MayUse[module.Key])
            where module.Value.AssemblyReferences.Any(reference => reference.Name == Codebase.AssemblyOf(other))
            select $"{module.Key} uses {other}";
        AssertNone(references);
    }

    [Fact]
    public void Only_Review_and_Worker_know_the_web()
    {
        // The restore's record also lists the frameworks that come through other projects.
        var withWeb = MayUse.Keys.Where(project =>
            File.ReadAllText(Path.Combine(Codebase.Source, project, "obj", "project.assets.json"))
                .Contains("\"Microsoft.AspNetCore.App\"")
        );
        Assert.Equal(["Review", "Worker"], withWeb);
    }

    [Fact]
    public void A_folder_uses_only_those_below_it()
    {
        var layered = Codebase.Files.FindAll(file => Layers.ContainsKey(file.Project));
        AssertNone(layered.Where(file => LevelOf(file) < 0).Select(file => $"{file} is in no layer: add its folder to Layers"));

        // The compiler copies constants, so that only a file's usings show where it takes them from.
        var byUsings =
            from file in layered
            from space in Regex.Matches(file.Text, $@"^using (?:static )?Roostcount\.{file.Project}\.(.*);", RegexOptions.Multiline)
            where file.Project != "Review"
            select (From: file, To: new SourceFile($"{file.Project}/{space.Groups[1].Value.Replace('.', '/')}/"));
        var upward =
            from use in Codebase.Uses.Select(use => (use.From, use.To)).Concat(byUsings)
            where use.From.Project == use.To.Project && Layers.ContainsKey(use.From.Project)
            where LevelOf(use.To) > LevelOf(use.From)
            select $"{use.From} uses {use.To}";
        AssertNone(upward);
    }

    [Fact]
    public void What_is_kept_for_compatibility_is_not_used_by_the_product() =>
        AssertNone(
            from use in Codebase.Uses
            where use.To.Place == "Compatibility" && use.From.Place != "Compatibility"
            where use.Member.Name != "AddSurveyLedger"
            select $"{use.From} uses {use.To}"
        );

    [Fact]
    public void Only_the_keeper_writes_to_a_day()
    {
        var writers =
            from use in Codebase.Uses
            where use.Type.FullName is "Roostcount.Storage.Model.Day" or "Roostcount.Storage.Model.DayTrack"
            where use.Member.Name.StartsWith("set_", StringComparison.Ordinal)
            select use.From.Path;

        // StoredShapes makes a track that belongs to no day, for programs written against 1.0.
        Assert.Equal(["Surveys/Basics/StoredShapes.cs", "Surveys/Keeping/DayKeeper.cs"], writers.Distinct().Order());
    }

    [Fact]
    public void Days_and_evidence_are_reached_only_through_the_ledger()
    {
        var direct =
            from use in Codebase.Uses
            where use.Type.FullName == "Roostcount.Storage.Database" && use.Member.Name is "Read" or "Write"
            where use.From.Project != "Storage"
            select use.From.Path;
        string[] allowed =
        [
            "Review/Access/Reviewers.cs",
            "Surveys/Keeping/Ledger.cs",
            "Worker/Backups/BackupComparison.cs",
            "Worker/Backups/DatabaseContent.cs",
            "Worker/Hosting/WorkerServices.cs",
            "Worker/Monitoring/MonitoringRoutes.cs",
        ];
        Assert.Equal(allowed, direct.Distinct().Order());
    }

    [Fact]
    public void Commands_make_no_queries() =>
        AssertNone(
            from use in Codebase.Uses
            where use.From.Path.StartsWith("Worker/Commands/", StringComparison.Ordinal) && use.Type.Name == "RoostContext"
            select $"{use.From} queries the database"
        );

    [Fact]
    public void Figures_are_painted_in_one_place_for_each_medium()
    {
        var skia = Codebase.Files.Where(file => file.Text.Contains("SkiaSharp")).Select(file => file.Path);
        Assert.Equal(["Findings/Drawing/FigurePng.cs", "Findings/Drawing/LoopPicture.cs"], skia.Order());

        var scripts = Directory.GetFiles(Path.Combine(Codebase.Source, "Review", "Page"), "*.js", SearchOption.AllDirectories);
        var plotting = scripts.Where(path => Regex.IsMatch(File.ReadAllText(path), @"svg\(\s*""poly(line|gon)"""));
        Assert.Equal(["figure.js"], plotting.Select(Path.GetFileName));
    }

    [Fact]
    public void A_project_opens_its_internals_only_to_those_that_use_them()
    {
        var needless =
            from module in Codebase.Modules
            from grant in module.Value.Assembly.CustomAttributes
            where grant.AttributeType.Name == "InternalsVisibleToAttribute"
            from friend in MayUse.Keys
            where Codebase.AssemblyOf(friend) == (string)grant.ConstructorArguments[0].Value
            where !Codebase.Uses.Any(use => use.From.Project == friend && use.To.Project == module.Key && IsInternal(use))
            where !TakesConstant(friend, module.Value)
            select $"{module.Key} need not be open to {friend}";
        AssertNone(needless);
    }

    [Fact]
    public void No_folder_of_code_is_crowded()
    {
        string[] roots = ["src", "tests", "bench", "fuzz", "training"];
        var crowded =
            from root in roots
            from path in Directory.EnumerateFiles(Path.Combine(Needs.Repository, root), "*", SearchOption.AllDirectories)
            let name = Path.GetRelativePath(Needs.Repository, path).Replace('\\', '/')
            where Regex.IsMatch(name, @"\.(cs|js|py)$") && !Regex.IsMatch(name, "/(bin|obj|Migrations|CompiledModel)/")
            group name by Path.GetDirectoryName(name) into folder
            where folder.Count() > MostFilesInFolder
            select $"{folder.Key} has {folder.Count()} files: divide it by job";
        AssertNone(crowded);
    }

    private static int LevelOf(SourceFile file) => Array.IndexOf(Layers[file.Project].Split(' '), file.Place);

    private static bool IsInternal(Use use) =>
        use.Type.Resolve() is { IsPublic: false, IsNestedPublic: false }
        || (use.Member.DeclaringType?.GetElementType() == use.Type && use.Member.Resolve() is MethodDefinition { IsPublic: false });

    // The compiler copies constants, so that only the source shows their use.
    private static bool TakesConstant(string project, ModuleDefinition from)
    {
        var constants = from
            .Types.SelectMany(type => type.Fields)
            .Where(field => field.HasConstant && !field.IsPrivate && !(field.IsPublic && field.DeclaringType.IsPublic))
            .Select(field => $"{field.DeclaringType.Name}.{field.Name}")
            .ToList();
        return Codebase.Files.Where(file => file.Project == project).Select(file => file.Text).Any(text => constants.Exists(text.Contains));
    }

    private static void AssertNone(IEnumerable<string> faults)
    {
        var all = faults.Distinct().ToList();
        Assert.True(all.Count == 0, string.Join("\n", all));
    }
}
