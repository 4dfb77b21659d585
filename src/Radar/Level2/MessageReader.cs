using Roostcount.Radar.Volumes;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Roostcount.Radar.Level2;

/// <summary>Walks unpacked messages (ICD 2620002) and keeps the radials and the plan. The input may be reused afterwards.</summary>
internal sealed class MessageReader(VolumeRequest request)
{
    // Twelve bytes that mean nothing, then the message's own header.
    private const int PaddingBytes = 12;
    private const int HeaderBytes = PaddingBytes + 16;
    private const int FixedFrameBytes = 2432;

    // Below the size of the large-object heap, which is only cleared by a full collection.
    private const int StoreBytes = 64 << 10;

    private byte[] _store = [];
    private int _stored;

    public List<Radial> Radials { get; } = [];

    public PlannedCut[]? Plan { get; private set; }

    public VolumeHeader? FirstRadial { get; private set; }

    public int MalformedRadials { get; private set; }

    /// <summary>Reads the whole messages at the start, and returns how many bytes they took.</summary>
    public int Read(ReadOnlySpan<byte> messages)
    {
        var at = 0;
        while (messages.Length - at >= HeaderBytes)
        {
            var header = messages[(at + PaddingBytes)..];
            var (halfWords, type) = (ReadUInt16BigEndian(header), header[3]);
            var length =
                halfWords == ushort.MaxValue ? PaddingBytes + (long)ReadUInt32BigEndian(header[12..])
                : type is 29 or 31 ? PaddingBytes + 2 * halfWords
                : FixedFrameBytes;
            length = length < HeaderBytes ? FixedFrameBytes : length;
            if (length > messages.Length - at)
            {
                break;
            }

            var body = messages[(at + HeaderBytes)..(at + (int)length)];
            if (type == 5)
            {
                Plan ??= CoveragePattern.Parse(body);
            }
            else if (type is 1 or 31 && halfWords > 0)
            {
                Keep(type == 1 ? ReadLegacyRadial(body) : ReadRadial(body));
            }

            at += (int)length;
        }

        return at;
    }

    private void Keep(Radial? radial)
    {
        if (radial is { CutNumber: > 0, AzimuthDegrees: >= 0 and <= 360, ElevationDegrees: > -10 and <= 90 })
        {
            Radials.Add(radial);
            Limits.Require(Radials.Count, Limits.Rays, "rays");
        }
        else
        {
            MalformedRadials++;
        }
    }

    /// <summary>Message 31. Builds differ in the number, order and size of blocks, so only the pointers are trusted.</summary>
    private Radial? ReadRadial(ReadOnlySpan<byte> body)
    {
        const int PointersAt = 32,
            BlockHeaderBytes = 28,
            MostBlocks = 32;
        var blocks = body.Length < PointersAt ? 0 : ReadUInt16BigEndian(body[30..]);
        if (blocks is 0 or > MostBlocks || body.Length < PointersAt + 4 * blocks)
        {
            return null;
        }

        FirstRadial ??= new(
            VolumeHeader.StationOf(body[..4]),
            VolumeHeader.TimeOf(ReadUInt16BigEndian(body[8..]), ReadUInt32BigEndian(body[4..]))
        );
        var elevation = ReadSingleBigEndian(body[24..]);
        var radial = new Radial
        {
            Number = ReadUInt16BigEndian(body[10..]),
            AzimuthDegrees = ReadSingleBigEndian(body[12..]),
            SpacingDegrees = body[20] == 1 ? 0.5f : 1,
            Status = body[21] & 0x0F,
            CutNumber = body[22],
            ElevationDegrees = elevation > 180 ? elevation - 360 : elevation,
        };
        for (var index = 0; index < blocks; index++)
        {
            var pointer = ReadUInt32BigEndian(body[(PointersAt + 4 * index)..]);
            if (pointer > body.Length - 4)
            {
                return null;
            }

            var block = body[(int)pointer..];
            if (pointer == 0 || KindOf(block) is not (not Moments.None and var kind))
            {
                continue;
            }

            if (block.Length < BlockHeaderBytes || block[19] is not (8 or 16))
            {
                return null;
            }

            var layout = new GateLayout(
                ReadInt16BigEndian(block[10..]),
                ReadUInt16BigEndian(block[12..]),
                block[19] / 8,
                ReadSingleBigEndian(block[20..]),
                ReadSingleBigEndian(block[24..])
            );
            if (!TryAdd(radial, kind, layout, ReadUInt16BigEndian(block[8..]), block[BlockHeaderBytes..]))
            {
                return null;
            }
        }

        return radial;
    }

    /// <summary>Message 1, used until 2008: 1 km reflectivity gates, and fixed scales.</summary>
    private Radial? ReadLegacyRadial(ReadOnlySpan<byte> body)
    {
        if (body.Length < 100)
        {
            return null;
        }

        FirstRadial ??= new(null, VolumeHeader.TimeOf(ReadUInt16BigEndian(body[4..]), ReadUInt32BigEndian(body)));
        var radial = new Radial
        {
            AzimuthDegrees = ReadUInt16BigEndian(body[8..]) * (180f / 32768),
            Number = ReadUInt16BigEndian(body[10..]),
            Status = body[13] & 0x0F,
            ElevationDegrees = CoveragePattern.SignedAngle(body[14..]),
            CutNumber = ReadUInt16BigEndian(body[16..]),
            SpacingDegrees = 1,
        };
        var surveillance = new GateLayout(ReadInt16BigEndian(body[18..]), ReadUInt16BigEndian(body[22..]), 1, 2, 66);
        var doppler = new GateLayout(ReadInt16BigEndian(body[20..]), ReadUInt16BigEndian(body[24..]), 1, 2, 129);
        var velocity = ReadUInt16BigEndian(body[42..]) == 4 ? doppler with { Scale = 1 } : doppler;
        return
            Add(body, Moments.Reflectivity, surveillance, gatesAt: 26, pointerAt: 36)
            && Add(body, Moments.Velocity, velocity, gatesAt: 28, pointerAt: 38)
            && Add(body, Moments.SpectrumWidth, doppler, gatesAt: 28, pointerAt: 40)
            ? radial
            : null;

        bool Add(ReadOnlySpan<byte> body, Moments kind, GateLayout layout, int gatesAt, int pointerAt)
        {
            var (gates, pointer) = (ReadUInt16BigEndian(body[gatesAt..]), ReadUInt16BigEndian(body[pointerAt..]));
            return pointer == 0 || gates == 0 || (pointer < body.Length && TryAdd(radial, kind, layout, gates, body[pointer..]));
        }
    }

    private bool TryAdd(Radial radial, Moments kind, GateLayout layout, int gates, ReadOnlySpan<byte> codes)
    {
        if (
            gates > Limits.GatesPerRay
            || gates * layout.WordBytes > codes.Length
            || layout.GateMetres == 0
            || !float.IsNormal(layout.Scale)
            || !float.IsFinite(layout.Offset)
            || radial.Present.HasFlag(kind)
        )
        {
            return false;
        }

        radial.Present |= kind;
        if (request.Moments.HasFlag(kind))
        {
            var inRange = Math.Clamp((request.MaxRangeMetres - layout.FirstGateMetres) / layout.GateMetres + 1, 0, gates);
            radial.Blocks.Add((kind, layout, Store(codes[..((int)inRange * layout.WordBytes)])));
        }

        return true;
    }

    private ArraySegment<byte> Store(ReadOnlySpan<byte> codes)
    {
        // Most of a ray is empty sky at its far end, and a gate past the end reads as no data anyway.
        codes = codes[..Math.Min(codes.Length, (codes.LastIndexOfAnyExcept((byte)0) + 2) & ~1)];
        if (codes.Length > _store.Length - _stored)
        {
            (_store, _stored) = (GC.AllocateUninitializedArray<byte>(StoreBytes), 0);
        }

        var stored = new ArraySegment<byte>(_store, _stored, codes.Length);
        codes.CopyTo(stored);
        _stored += codes.Length;
        return stored;
    }

    private static Moments KindOf(ReadOnlySpan<byte> block) =>
        block.StartsWith("DREF"u8) ? Moments.Reflectivity
        : block.StartsWith("DVEL"u8) ? Moments.Velocity
        : block.StartsWith("DSW"u8) ? Moments.SpectrumWidth
        : block.StartsWith("DZDR"u8) ? Moments.DifferentialReflectivity
        : block.StartsWith("DPHI"u8) ? Moments.DifferentialPhase
        : block.StartsWith("DRHO"u8) ? Moments.Correlation
        : Moments.None;
}
