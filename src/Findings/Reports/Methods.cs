namespace Roostcount.Findings.Reports;

/// <summary>A methods section that is filled in from what was really done, and the works that it cites.</summary>
internal sealed record Methods(IReadOnlyList<string> Paragraphs, IReadOnlyList<string> References)
{
    private static readonly (string Cited, string Reference)[] Works =
    [
        (
            "Belotti et al.",
            "Belotti, M. C. T. D., et al. (2023). Long-term analysis of persistence and size of swallow and martin roosts in the US Great Lakes. Remote Sensing in Ecology and Conservation 9, 469–482."
        ),
        (
            "Deville and Tillé",
            "Deville, J.-C., and Tillé, Y. (1998). Unequal probability sampling without replacement through a splitting method. Biometrika 85, 89–101."
        ),
        (
            "Fay and Feuer",
            "Fay, M. P., and Feuer, E. J. (1997). Confidence intervals for directly standardized rates: a method based on the gamma distribution. Statistics in Medicine 16, 791–801."
        ),
        (
            "Hamilton et al.",
            "Hamilton, M., Lai, J., Zhao, W., Maji, S., and Sheldon, D. (2025). Active measurement: efficient estimation at scale. NeurIPS 2025. arXiv:2507.01372."
        ),
        (
            "Korn and Graubard",
            "Korn, E. L., and Graubard, B. I. (1998). Confidence intervals for proportions with small expected number of positive counts estimated from survey data. Survey Methodology 24, 193–201."
        ),
        (
            "Pannekoek and van Strien",
            "Pannekoek, J., and van Strien, A. (2005). TRIM 3 manual: trends and indices for monitoring data. Statistics Netherlands."
        ),
        (
            "Perez et al.",
            "Perez, G., et al. (2024). Using spatiotemporal information in weather radar data to detect and track communal roosts. Remote Sensing in Ecology and Conservation. doi:10.1002/rse2.388."
        ),
        (
            "Woodruff",
            "Woodruff, R. S. (1952). Confidence intervals for medians and other position measures. Journal of the American Statistical Association 47, 635–646."
        ),
        (
            "Zou and Donner",
            "Zou, G. Y., and Donner, A. (2008). Construction of confidence limits about effect measures: a general approach. Statistics in Medicine 27, 1693–1702."
        ),
    ];

    public static string Version => typeof(Methods).Assembly.GetName().Version!.ToString(3);

    /// <summary>Leaves out the paragraphs that have nothing to say.</summary>
    public static Methods Of(params string[] paragraphs) =>
        new(
            Array.FindAll(paragraphs, text => text.Length > 0),
            [
                .. Works
                    .Where(work => paragraphs.Any(text => text.Contains(work.Cited, StringComparison.Ordinal)))
                    .Select(work => work.Reference),
            ]
        );
}
