using PureHDF;

namespace Roostcount.Radar.CfRadial;

/// <summary>NetCDF-4, which is HDF5, through PureHDF.</summary>
internal static class Hdf5NetCdf
{
    public static bool Matches(ReadOnlySpan<byte> file) => file is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];

    /// <summary>The file is open only while <paramref name="use"/> runs.</summary>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static T Read<T>(ReadOnlyMemory<byte> bytes, Func<NetCdfFile, T> use)
    {
        using var file = Guarded(() => H5File.Open(new MemoryStream(bytes.ToArray())));
        return use(
            Guarded(() =>
                new NetCdfFile(
                    new NetCdfVariable("", [], Attributes(file), () => Array.Empty<float>()),
                    [.. file.Children().OfType<IH5Dataset>().Select(Variable)]
                )
            )
        );
    }

    private static NetCdfVariable Variable(IH5Dataset data) =>
        new(data.Name, Shape(data.Space), Attributes(data), () => Decode(data.Type, data.Space, new Source(data, null)));

    private static Dictionary<string, Func<Array>> Attributes(IH5Object owner) =>
        owner
            .Attributes()
            .ToDictionary(
                attribute => attribute.Name,
                attribute => (Func<Array>)(() => Decode(attribute.Type, attribute.Space, new Source(null, attribute)))
            );

    private static long[] Shape(IH5Dataspace space) => Array.ConvertAll(space.Dimensions, size => (long)size);

    private static Array Decode(IH5DataType type, IH5Dataspace space, Source source) =>
        Guarded(() =>
        {
            NetCdfFile.Count([.. Shape(space), Math.Max(1, type.Size / 8)]);
            return space.Type == H5DataspaceType.Null
                ? Array.Empty<string>()
                : (type.Class, type.Size) switch
                {
                    (H5DataTypeClass.FloatingPoint, 4) => source.Read<float>(),
                    (H5DataTypeClass.FloatingPoint, 8) => source.Read<double>(),
                    (H5DataTypeClass.FixedPoint, 1) => type.FixedPoint.IsSigned ? source.Read<sbyte>() : source.Read<byte>(),
                    (H5DataTypeClass.FixedPoint, 2) => type.FixedPoint.IsSigned ? source.Read<short>() : source.Read<ushort>(),
                    (H5DataTypeClass.FixedPoint, 4) => type.FixedPoint.IsSigned ? source.Read<int>() : source.Read<uint>(),
                    (H5DataTypeClass.FixedPoint, 8) => source.Read<long>(),
                    (H5DataTypeClass.String, 1) => NetCdfFile.Strings(source.Read<byte>(), Shape(space).LastOrDefault(1)),
                    (H5DataTypeClass.String or H5DataTypeClass.VariableLength, _) => (Array)source.Read<string>(),
                    _ => throw new InvalidDataException("A variable has a type that NetCDF does not use."),
                };
        });

    // PureHDF reports a damaged file with whatever exception it runs into, plain Exception among them.
    private static T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (RadarException or InvalidDataException))
        {
            throw new InvalidDataException("Its HDF5 structure is damaged or cut short.", error);
        }
    }

    private readonly record struct Source(IH5Dataset? Data, IH5Attribute? Attribute)
    {
        public T[] Read<T>() => Data is null ? Attribute!.Read<T[]>() : Data.Read<T[]>();
    }
}
