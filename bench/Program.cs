using Roostcount.Bench;

var benches = new Dictionary<string, Func<Task>>
{
    ["measurement"] = MeasurementBench.RunAsync,
    ["design"] = DesignBench.RunAsync,
    ["design-labelled"] = DesignBench.WithLabelsAsync,
    ["design-sparse"] = DesignBench.SparseAsync,
    ["study"] = StudyBench.RunAsync,
    ["study-built-in"] = StudyBench.BuiltInAsync,
    ["study-speed"] = StudySpeedBench.RunAsync,
    ["extra-days"] = ExtraDaysBench.RunAsync,
    ["unjudged"] = UnjudgedBench.RunAsync,
    ["findings"] = FindingsBench.RunAsync,
    ["parts"] = PartsBench.RunAsync,
    ["bulletin"] = BulletinBench.RunAsync,
    ["roosts"] = RoostBench.RunAsync,
    ["bats"] = BatBench.RunAsync,
    ["agreement"] = AgreementBench.RunAsync,
    ["detector-figures"] = DetectorFiguresBench.RunAsync,
    ["steps"] = StepBench.RunAsync,
    ["report"] = ReportBench.RunAsync,
    ["detector"] = DetectorBench.RunAsync,
    ["skies"] = DetectorBench.SkiesAsync,
    ["radius"] = DetectorBench.RadiusAsync,
    ["scorer"] = ScorerBench.RunAsync,
    ["fit-scorer"] = ScorerBench.FitAsync,
    ["scans"] = ScanBench.RunAsync,
    ["downloads"] = DownloadBench.RunAsync,
    ["patterns"] = PatternBench.RunAsync,
    ["rain"] = RainBench.RunAsync,
    ["scale"] = ScaleBench.RunAsync,
    ["start"] = StartBench.RunAsync,
    ["import"] = ScaleBench.ImportAsync,
    ["network"] = ScaleBench.NetworkAsync,
    ["lab"] = ScaleBench.LabAsync,
    ["page"] = PageBench.RunAsync,
    ["joins"] = JoinBench.RunAsync,
    ["hangs"] = HangBench.RunAsync,
};
if (args.Length == 0 || !args.All(benches.ContainsKey))
{
    Console.Error.WriteLine($"Usage: dotnet run --project bench -- {string.Join(" | ", benches.Keys)}");
    return 2;
}

foreach (var name in args)
{
    Console.WriteLine($"\n== {name}");
    await benches[name]();
}

return 0;
