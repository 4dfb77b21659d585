using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.ML.OnnxRuntime;

namespace Roostcount.Tracking.Detection;

/// <summary>A loaded model that keeps the contract in docs/detector.md, on the device that works.</summary>
internal sealed partial class OnnxModel : IDisposable
{
    public static readonly long[] OutputShape = [1, 4, 150, 150];
    private static readonly long[] WithOneNeighbourEachSide = [1, 5, 600, 600];
    private static readonly long[] WithTwoNeighboursEachSide = [1, 7, 600, 600];

    private readonly InferenceSession _session;

    static OnnxModel()
    {
        // OnnxRuntime reports its use unless told not to, and on Unix .NET's own setter does not reach native code.
        Environment.SetEnvironmentVariable("ORT_DISABLE_TELEMETRY", "1");
        if (!OperatingSystem.IsWindows())
        {
            _ = SetNativeVariable("ORT_DISABLE_TELEMETRY", "1", overwrite: 1);
        }
    }

    /// <param name="openOnGpu">Replaces the runtime's way of loading a model onto CUDA.</param>
    public OnnxModel(DetectorSettings settings, Func<byte[], InferenceSession>? openOnGpu = null)
    {
        var name = settings.Model ?? "built into the program";
        var bytes = ReadBytes(settings.Model);
        Id = Convert.ToHexStringLower(SHA256.HashData(bytes))[..12];
        try
        {
            StartRuntime();
        }
        catch (TypeInitializationException error)
        {
            throw new TrackingException(RuntimePlatforms.WhyNotLoaded(RuntimeInformation.RuntimeIdentifier), error);
        }

        try
        {
            _session = Open(bytes, Device.Cpu);
        }
        catch (OnnxRuntimeException error)
        {
            throw new TrackingException($"The model {name} is not an ONNX file that can run: {FirstLine(error)}. {Fix}", error);
        }

        InputShape = Fits(_session.InputMetadata, WithOneNeighbourEachSide) ? WithOneNeighbourEachSide : WithTwoNeighboursEachSide;
        if (settings.Model is not null)
        {
            RequireContract(name);
        }

        if (settings.Device != Device.Cpu)
        {
            try
            {
                var onGpu = Proven(openOnGpu is null ? Open(bytes, Device.Cuda) : openOnGpu(bytes));
                _session.Dispose();
                (_session, Device) = (onGpu, Device.Cuda);
            }
            catch (Exception error) when (error is OnnxRuntimeException or EntryPointNotFoundException or DllNotFoundException)
            {
                if (settings.Device == Device.Cuda)
                {
                    _session.Dispose();
                    throw new TrackingException(
                        "CUDA was asked for but does not work here. It needs the GPU build of roostcount, an NVIDIA driver, "
                            + "CUDA 13 and cuDNN 9. Install them, or set detector.device to auto or cpu.",
                        error
                    );
                }
            }
        }
    }

    /// <summary>The start of the file's SHA-256.</summary>
    public string Id { get; }

    public Device Device { get; } = Device.Cpu;

    public long[] InputShape { get; }

    /// <summary>How many scans it sees before the frame, and after it.</summary>
    public int NeighboursEachSide => InputShape == WithOneNeighbourEachSide ? 1 : 2;

    private static string Fix => "Correct the setting detector.model, or remove it to use the built-in model.";

    /// <summary>Safe to call from several threads.</summary>
    public void Run(Memory<float> frames, Memory<float> circles)
    {
        try
        {
            Run(_session, frames, circles);
        }
        catch (OnnxRuntimeException error)
        {
            throw new TrackingException($"The model {Id} failed on the {Device}: {FirstLine(error)}. {Fix}", error);
        }
    }

    public void Dispose() => _session.Dispose();

    private void Run(InferenceSession session, Memory<float> frames, Memory<float> circles)
    {
        using var input = OrtValue.CreateTensorValueFromMemory(OrtMemoryInfo.DefaultInstance, frames, InputShape);
        using var output = OrtValue.CreateTensorValueFromMemory(OrtMemoryInfo.DefaultInstance, circles, OutputShape);
        using var options = new RunOptions();
        session.Run(options, session.InputNames, [input], session.OutputNames, [output]);
    }

    /// <summary>The runtime lists CUDA whether or not it works, and loads cuDNN only when a model first runs.</summary>
    private InferenceSession Proven(InferenceSession session)
    {
        try
        {
            Run(session, new float[Length(InputShape)], new float[Length(OutputShape)]);
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    private static void StartRuntime()
    {
        lock (OutputShape)
        {
            if (!OrtEnv.IsCreated)
            {
                var options = new EnvironmentCreationOptions
                {
                    logId = "roostcount",
                    logLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
                };
                OrtEnv.CreateInstanceWithOptions(ref options).DisableTelemetryEvents();
            }
        }
    }

    private static InferenceSession Open(byte[] model, Device device)
    {
        // Scans run side by side, one to a core, which wastes less than splitting each.
        using var options = new SessionOptions
        {
            IntraOpNumThreads = 1,
            LogSeverityLevel = OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL,
        };
        if (device == Device.Cuda)
        {
            options.AppendExecutionProvider_CUDA();
        }

        return new InferenceSession(model, options);
    }

    private static byte[] ReadBytes(string? path)
    {
        if (Directory.Exists(path))
        {
            throw new TrackingException($"The model {path} is a folder, and not an ONNX file. {Fix}");
        }

        try
        {
            using var stream = path is null
                ? typeof(OnnxModel).Assembly.GetManifestResourceStream("roosts.onnx")!
                : File.OpenRead(path);
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            return bytes.Length > 0 ? bytes : throw new IOException("The file is empty.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new TrackingException($"The model {path} cannot be read: {error.Message} {Fix}", error);
        }
    }

    private void RequireContract(string name)
    {
        if (!Fits(_session.InputMetadata, InputShape) || !Fits(_session.OutputMetadata, OutputShape))
        {
            var found = $"{Describe(_session.InputMetadata)} in and {Describe(_session.OutputMetadata)} out";
            _session.Dispose();
            throw new TrackingException(
                $"The model {name} has the wrong shape. Expected float [{string.Join(", ", WithTwoNeighboursEachSide)}] "
                    + $"or [{string.Join(", ", WithOneNeighbourEachSide)}] in and float [{string.Join(", ", OutputShape)}] out; "
                    + $"found {found}. {Fix}"
            );
        }

        // Sizes that the file leaves open only show when it runs.
        Run(new float[Length(InputShape)], new float[Length(OutputShape)]);

        static string Describe(IReadOnlyDictionary<string, NodeMetadata> nodes) =>
            string.Join(
                " + ",
                nodes.Values.Select(node =>
                    node.IsTensor
                        ? $"{node.ElementDataType.ToString().ToLowerInvariant()} [{string.Join(", ", node.Dimensions)}]"
                        : "something that is not a tensor"
                )
            );
    }

    private static bool Fits(IReadOnlyDictionary<string, NodeMetadata> nodes, long[] shape) =>
        nodes.Values.ToList() is [{ IsTensor: true } node]
        && node.ElementType == typeof(float)
        && node.Dimensions.Length == shape.Length
        && node.Dimensions.Zip(shape).All(size => size.First < 0 || size.First == size.Second);

    public static int Length(long[] shape) => (int)shape.Aggregate((product, size) => product * size);

    private static string FirstLine(Exception error) => error.Message.Split('\n')[0].TrimEnd('.', ' ');

    [LibraryImport("libc", EntryPoint = "setenv", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int SetNativeVariable(string name, string value, int overwrite);
}
