using System.Buffers.Binary;
using Roostcount.Radar.Volumes;

namespace Roostcount.Radar.Level2;

internal readonly record struct PlannedCut(Cut Cut, int Rays);

/// <summary>The cuts that the radar planned (ICD 2620002, message 5).</summary>
internal static class CoveragePattern
{
    private const int HeaderBytes = 22;
    private const int CutBytes = 46;
    private const int SurveillanceWaveform = 1;

    /// <summary>Null where the message is blank or malformed, as in some early files.</summary>
    public static PlannedCut[]? Parse(ReadOnlySpan<byte> body)
    {
        var count = body.Length < HeaderBytes ? 0 : BinaryPrimitives.ReadUInt16BigEndian(body[6..]);
        if (count == 0 || body.Length < HeaderBytes + count * CutBytes)
        {
            return null;
        }

        var plan = new PlannedCut[count];
        for (var index = 0; index < count; index++)
        {
            var entry = body[(HeaderBytes + index * CutBytes)..];
            var cut = new Cut(
                index + 1,
                SignedAngle(entry),
                HasReflectivity: true,
                HasVelocity: entry[3] != SurveillanceWaveform
            );
            plan[index] = new(cut, Rays: (entry[4] & 1) == 1 ? 720 : 360);
        }

        return plan;
    }

    /// <summary>A binary angle in degrees. It is signed because mountain sites look below the horizon.</summary>
    public static float SignedAngle(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt16BigEndian(bytes) * (180f / 32768);
}
