namespace Roostcount.Findings.Geography;

internal static class Earth
{
    /// <summary>Of latitude, on a sphere of the Earth's mean radius.</summary>
    public const double KmPerDegree = 111.195;
}
