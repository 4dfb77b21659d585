using System.Runtime.CompilerServices;

namespace Roostcount.Tests.Support;

/// <summary>Tests that take long run only where this setting is on, as it is in CI.</summary>
public static class Slow
{
    private const string Setting = "ROOSTCOUNT_SLOW_TESTS";

    public static bool IsOn => Environment.GetEnvironmentVariable(Setting) is not (null or "" or "0");

    public static string? WhySkipped => IsOn ? null : $"Slow. Set {Setting}=1 to run it.";
}

public sealed class SlowFactAttribute : FactAttribute
{
    public SlowFactAttribute([CallerFilePath] string? sourceFilePath = null, [CallerLineNumber] int sourceLineNumber = -1)
        : base(sourceFilePath, sourceLineNumber) => Skip = Slow.WhySkipped;
}

public sealed class SlowTheoryAttribute : TheoryAttribute
{
    public SlowTheoryAttribute([CallerFilePath] string? sourceFilePath = null, [CallerLineNumber] int sourceLineNumber = -1)
        : base(sourceFilePath, sourceLineNumber) => Skip = Slow.WhySkipped;
}
