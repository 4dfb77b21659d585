using System.Text;

namespace Roostcount.Tests.Support;

/// <summary>Files in the classic container.</summary>
public static class NetCdfWriter
{
    private const int Byte = 1,
        Text = 2,
        Int = 4,
        Float = 5;

    /// <summary>
    /// A tiny CfRadial sweep: four rays of scaled, unsigned bytes, along the record dimension unless ragged. Gate g of ray r
    /// holds 40r + g dBZ, except that the first of each is a fill value. A ragged ray r has r + 1 gates.
    /// </summary>
    public static byte[] Ppi(bool ragged, int claimedRays = 4)
    {
        byte[][] rays =
        [
            .. Enumerable
                .Range(0, 4)
                .Select(ray =>
                    Enumerable
                        .Range(0, ragged ? ray + 1 : 4)
                        .Select(gate => (byte)(gate == 0 ? 255 : 80 * ray + 2 * gate + 4))
                        .ToArray()
                ),
        ];
        byte[] attributes = List(
            12,
            [
                Attribute("scale_factor", Float, Floats(0.5f)),
                Attribute("add_offset", Float, Floats(-2)),
                Attribute("_FillValue", Byte, [255]),
                Attribute("_Unsigned", Text, "true"u8.ToArray()),
                Attribute("standard_name", Text, "equivalent_reflectivity_factor"u8.ToArray()),
            ]
        );
        List<(string Name, int[] Dimensions, int Type, byte[] Attributes, byte[][] Slices)> variables =
        [
            ("range", [1], Float, List(12, [Attribute("units", Text, "km"u8.ToArray())]), [Floats(1, 2, 3, 4)]),
            ("sweep_start_ray_index", [2], Int, List(0, []), [Ints(0)]),
            ("sweep_end_ray_index", [2], Int, List(0, []), [Ints(3)]),
            ("azimuth", [0], Float, List(0, []), [Floats(45), Floats(135), Floats(225), Floats(-45)]),
            ("elevation", [0], Float, List(0, []), [.. rays.Select(_ => Floats(0.5f))]),
        ];
        variables.AddRange(
            !ragged
                ? [("echo", [0, 1], Byte, attributes, rays)]
                :
                [
                    ("ray_start_index", [0], Int, List(0, []), [Ints(0), Ints(1), Ints(3), Ints(6)]),
                    ("ray_n_gates", [0], Int, List(0, []), [Ints(1), Ints(2), Ints(3), Ints(4)]),
                    ("echo", [3], Byte, attributes, [Padded([.. rays.SelectMany(ray => ray)])]),
                ]
        );
        variables = [.. variables.OrderBy(variable => variable.Dimensions[0] == 0)];
        byte[] Header(int begin) =>
            [
                .. "CDF\u0001"u8,
                .. Ints(claimedRays),
                .. List(
                    10,
                    [
                        [.. Name("time"), .. Ints(0)],
                        [.. Name("range"), .. Ints(4)],
                        [.. Name("sweep"), .. Ints(1)],
                        [.. Name("n_points"), .. Ints(10)],
                    ]
                ),
                .. List(12, [Attribute("instrument_name", Text, "kdox"u8.ToArray())]),
                .. List(
                    11,
                    [
                        .. variables.Select(variable =>
                            (byte[])
                                [
                                    .. Name(variable.Name),
                                    .. Ints([variable.Dimensions.Length, .. variable.Dimensions]),
                                    .. variable.Attributes,
                                    .. Ints(
                                        variable.Type,
                                        variable.Slices[0].Length,
                                        (begin += variable.Slices[0].Length) - variable.Slices[0].Length
                                    ),
                                ]
                        ),
                    ]
                ),
            ];
        return
        [
            .. Header(Header(0).Length),
            .. Enumerable
                .Range(0, 4)
                .SelectMany(record => variables.SelectMany(variable => variable.Slices.ElementAtOrDefault(record) ?? [])),
        ];
    }

    /// <summary>Any variables, on fixed dimensions. Values are floats, ints, or strings as long as the last dimension.</summary>
    public static byte[] Classic(IReadOnlyList<(string Name, int[] Shape, Array Values)> variables)
    {
        var sizes = variables.SelectMany(variable => variable.Shape).Distinct().ToList();
        var encoded = variables.Select(variable => Encode(variable.Values)).ToList();
        return [.. Header(Header(0).Length), .. encoded.SelectMany(variable => variable.Data)];

        byte[] Header(int begin)
        {
            List<byte[]> entries = [];
            foreach (var ((name, shape, _), (type, data)) in variables.Zip(encoded))
            {
                var dimensions = Ints([shape.Length, .. shape.Select(size => sizes.IndexOf(size))]);
                entries.Add([.. Name(name), .. dimensions, .. List(0, []), .. Ints(type, data.Length, begin)]);
                begin += data.Length;
            }

            var declared = List(10, [.. sizes.Select(size => (byte[])[.. Name($"n{size}"), .. Ints(size)])]);
            return [.. "CDF\u0001"u8, .. Ints(0), .. declared, .. List(0, []), .. List(11, [.. entries])];
        }

        static (int Type, byte[] Data) Encode(Array values) =>
            values switch
            {
                float[] floats => (Float, Floats(floats)),
                int[] ints => (Int, Ints(ints)),
                _ => (Text, Padded(Encoding.ASCII.GetBytes(string.Concat((string[])values)))),
            };
    }

    private static byte[] Ints(params int[] values) => [.. values.SelectMany(value => BitConverter.GetBytes(value).Reverse())];

    private static byte[] Floats(params float[] values) => Ints([.. values.Select(BitConverter.SingleToInt32Bits)]);

    private static byte[] Padded(byte[] bytes) => [.. bytes, .. new byte[-bytes.Length & 3]];

    private static byte[] Name(string name) => [.. Ints(name.Length), .. Padded(Encoding.ASCII.GetBytes(name))];

    private static byte[] Attribute(string name, int type, byte[] value) =>
        [.. Name(name), .. Ints(type, value.Length / (type == Float ? 4 : 1)), .. Padded(value)];

    private static byte[] List(int tag, byte[][] items) => [.. Ints(tag, items.Length), .. items.SelectMany(item => item)];
}
