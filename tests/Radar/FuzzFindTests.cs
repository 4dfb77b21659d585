using System.Buffers.Binary;
using Roostcount.Radar;
using Roostcount.Radar.CfRadial;
using Roostcount.Radar.Compression;
using Roostcount.Radar.Volumes;
using Roostcount.Simulation;

namespace Roostcount.Tests.Radar;

/// <summary>What fuzzing found (docs/fuzzing.md), and the larger inputs of the same kinds that it cannot reach.</summary>
public class FuzzFindTests
{
    // "roost", as libbz2 packs it.
    private const string Roost = "425a6831314159265359c405505d000001018000009c002000219a68334d011e2ee48a70a121880aa0ba";

    private static readonly DateTimeOffset Time = new(2020, 8, 1, 10, 0, 0, TimeSpan.Zero);

    private static (byte[] Content, bool IsDamaged) Unwrap(byte[] file)
    {
        using var content = new Unwrapper(file);
        return (content.ReadToEnd().ToArray(), content.IsDamaged);
    }

    private static List<byte[]> Messages(int rays, int gates) =>
        [.. Level2Writer.Messages("KDOX", Time, [new WrittenCut(0.5, rays, gates, 250)])];

    private static byte[] Bare(IEnumerable<byte[]> messages) =>
        [.. Level2Writer.Header("KDOX", Time), .. messages.SelectMany(message => message)];

    [Theory]
    [InlineData(3, 0x40)]
    [InlineData(3, 0x80)]
    [InlineData(15, 0x20)]
    public void A_bzip2_file_with_a_wrong_level_or_origin_is_refused(int at, byte flipped)
    {
        var file = Convert.FromHexString(Roost);
        file[at] ^= flipped;
        Assert.Contains("damaged", Assert.Throws<UnreadableScanException>(() => VolumeReader.Read(file, "")).Message);
    }

    [Fact]
    public void A_damaged_bzip2_file_gives_its_sound_blocks_and_nothing_else()
    {
        var plain = new byte[150_000];
        new Random(1).NextBytes(plain);
        var file = Mornings.Bzip2(plain, level: 1);
        file[^2000] ^= 1;

        var (content, isDamaged) = Unwrap(file);
        Assert.True(isDamaged);
        Assert.InRange(content.Length, 99_000, 100_000);
        Assert.Equal(plain[..content.Length], content);
    }

    [Fact]
    public void A_bzip2_file_of_several_streams_is_read_to_its_end()
    {
        // SharpZipLib randomises so periodic a block.
        const int RandomisedAt = 14;
        byte[] periodic = [.. Enumerable.Repeat("ab"u8.ToArray(), 5000).SelectMany(pair => pair)];
        var randomised = Mornings.Bzip2(periodic);
        Assert.Equal(1, randomised[RandomisedAt] >> 7);

        var (content, isDamaged) = Unwrap([.. Convert.FromHexString(Roost), .. randomised, 0, 0]);
        Assert.Equal([.. "roost"u8, .. periodic], content);
        Assert.False(isDamaged);
    }

    [Theory]
    [InlineData("1f9d907200029946e7")]
    [InlineData("1f9d9072debc990010")]
    [InlineData("1f9d8841a4c89142e0")]
    [InlineData("1f9d0818")]
    public void A_compress_file_that_ends_after_clearing_its_table_or_states_too_narrow_codes_is_damaged(string file) =>
        Assert.True(Unwrap(Convert.FromHexString(file)).IsDamaged);

    [Fact]
    public void A_compress_file_of_nine_bits_gives_no_bytes()
    {
        // The letters a and b, and the same with codes of up to ten bits.
        var (content, isDamaged) = Unwrap(Convert.FromHexString("1f9d8961c400"));
        Assert.Empty(content);
        Assert.True(isDamaged);
        Assert.Equal("ab"u8.ToArray(), Unwrap(Convert.FromHexString("1f9d8a61c400")).Content);
    }

    [Fact]
    public void A_bzip2_block_that_ends_within_a_run_is_kept_if_its_checksum_holds_and_so_is_the_next()
    {
        const string File =
            "425a6831314159265359219bd208800001018000009c002000219a6880425a6827"
            + "314159265359c405505d000001018000009c002000219a68334d011e2e801300009800464c45";
        var (content, isDamaged) = Unwrap(Convert.FromHexString(File));
        Assert.Equal("ots"u8.ToArray(), content[..3]);
        Assert.Equal("roost"u8.ToArray(), content[^5..]);
        Assert.True(isDamaged);
    }

    [Fact]
    public void A_large_file_is_not_copied_again_for_each_piece_that_is_unpacked()
    {
        const int Bytes = 40 << 20;
        using var content = new Unwrapper(DamagedFileTests.Gzip(new byte[Bytes]));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(Bytes, content.ReadToEnd().Length);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 * Bytes);
    }

    [Fact]
    public void Rays_that_each_begin_a_sweep_are_refused_at_the_limit()
    {
        var file = Bare(Enumerable.Repeat(Messages(rays: 1, gates: 2)[1], Limits.Sweeps + 1));
        Assert.Contains("1,000 sweeps", Assert.Throws<UnreadableScanException>(() => VolumeReader.Read(file, "")).Message);
    }

    [Fact]
    public void A_ray_whose_moments_share_their_bytes_is_left_out()
    {
        const int GatesAfterName = 8;
        var messages = Messages(rays: 2, gates: 200);
        BinaryPrimitives.WriteUInt16BigEndian(messages[1].AsSpan(messages[1].AsSpan().IndexOf("DREF"u8) + GatesAfterName), 600);

        var volume = VolumeReader.Read(Bare(messages), "");
        Assert.Equal(1, Assert.Single(volume.Sweeps).AzimuthsDegrees.Length);
        Assert.Contains("1 malformed radials were left out.", volume.Losses);
    }

    [Fact]
    public void A_NetCDF_variable_of_countless_short_texts_is_refused()
    {
        var file = NetCdfWriter.Classic(
            [
                ("azimuth", [1], new[] { 0f }),
                ("elevation", [1], new[] { 0f }),
                ("sweep_start_ray_index", [1], new[] { 0 }),
                ("sweep_end_ray_index", [1], new[] { 0 }),
                ("sweep_mode", [Limits.Rays + 1, 1], new[] { new string('x', Limits.Rays + 1) }),
            ]
        );
        Assert.Contains("100,000 texts", Assert.Throws<UnreadableScanException>(() => VolumeReader.Read(file, "")).Message);
    }

    [Fact]
    public void A_NetCDF_variable_with_no_texts_of_over_two_gigabytes_each_is_empty() =>
        Assert.Empty(NetCdfFile.Strings([], width: 1L << 31));

    [Fact]
    public void A_NetCDF_attribute_of_countless_numbers_is_refused()
    {
        const int Numbers = 101;
        var file = NetCdfWriter.Ppi(ragged: false);

        // The count follows the name and the type.
        var countAt = file.AsSpan().IndexOf("scale_factor"u8) + "scale_factor".Length + sizeof(int);
        BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(countAt), Numbers);
        var valuesAt = countAt + sizeof(int);
        byte[] longer = [.. file[..valuesAt], .. new byte[sizeof(float) * (Numbers - 1)], .. file[valuesAt..]];

        var field = ClassicNetCdf.Open(longer).Find("echo");
        Assert.Contains("100 numbers", Assert.Throws<UnreadableScanException>(() => field.Numbers("scale_factor")).Message);
    }
}
