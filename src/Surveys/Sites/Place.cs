using Roostcount.Radar.Frames;
using Roostcount.Radar.Stations;

namespace Roostcount.Surveys.Sites;

/// <summary>In degrees north and east.</summary>
internal readonly record struct Place(double Latitude, double Longitude)
{
    /// <summary>Of latitude, on a sphere of the Earth's mean radius.</summary>
    public const double KmPerDegree = 111.195;

    /// <summary>As in 41.96N-82.49W.</summary>
    public string Code => $"{Math.Abs(Latitude):0.00}{(Latitude < 0 ? 'S' : 'N')}-{Math.Abs(Longitude):0.00}{(Longitude < 0 ? 'W' : 'E')}";

    /// <summary>Good for places within a few hundred kilometres.</summary>
    public double KmTo(Place other)
    {
        var east = (Longitude - other.Longitude) * Math.Cos(double.DegreesToRadians((Latitude + other.Latitude) / 2));
        return KmPerDegree * double.Hypot(east, Latitude - other.Latitude);
    }

    /// <summary>Whether it lies in the station's frames.</summary>
    public bool IsSeenBy(Station station)
    {
        var (east, north) = station.Project(Latitude, Longitude);
        return Math.Max(Math.Abs(east), Math.Abs(north)) <= Frame.HalfWidthMetres;
    }

    public double KmFrom(Station station)
    {
        var (east, north) = station.Project(Latitude, Longitude);
        return double.Hypot(east, north) / 1000;
    }

    /// <summary>To about ten metres.</summary>
    public static Place At(Station station, double xMetres, double yMetres)
    {
        const int Decimals = 4;
        var (latitude, longitude) = station.Locate(xMetres, yMetres);
        return new(Math.Round(latitude, Decimals), Math.Round(longitude, Decimals));
    }

    /// <summary>As it is typed after --at.</summary>
    public override string ToString() => $"{Latitude:0.####},{Longitude:0.####}";
}
