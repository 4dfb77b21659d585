namespace Roostcount.Tracking.Detection;

/// <summary>Where ONNX Runtime's native library runs, and what it needs there, in release 1.32.</summary>
internal static class RuntimePlatforms
{
    private const string Reinstall = "install roostcount again, from a build for this platform.";

    /// <summary>The cause and the fix, for a library that failed to load.</summary>
    /// <param name="platform">A runtime identifier, such as linux-x64.</param>
    public static string WhyNotLoaded(string platform) =>
        $"The detector cannot start, because the ONNX Runtime library did not load. {Advice(platform.Split('-'))}";

    private static string Advice(string[] platform) =>
        platform switch
        {
            ["osx", "x64"] => "It is not made for Intel Macs. Use the Docker image, or the osx-arm64 build on Apple silicon.",
            [_, "musl", _] => "It is not made for Linux with musl, such as Alpine. Use the Docker image, or a Linux with glibc.",
            [.., not ("x64" or "arm64")] => $"It is not made for {platform[^1]}. Use a build for x64 or arm64.",
            ["win", _] => $"Install the latest Microsoft Visual C++ Redistributable. If that does not help, {Reinstall}",
            ["osx", _] => $"It needs macOS 14 or later. If this Mac has that, {Reinstall}",
            _ => $"It needs Linux with glibc 2.28 or later, and libstdc++. If this machine has them, {Reinstall}",
        };
}
