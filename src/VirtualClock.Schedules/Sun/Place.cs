using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>A point on the Earth, at sea level.</summary>
public readonly record struct Place
{
    /// <summary>Creates a place from decimal degrees: Berlin is <c>new Place(52.52, 13.40)</c>.</summary>
    /// <exception cref="ArgumentException">A value is out of range.</exception>
    public Place(double latitude, double longitude) =>
        (Latitude, Longitude) = (Check(latitude, 90, nameof(latitude), "south"), Check(longitude, 180, nameof(longitude), "west"));

    /// <summary>Degrees north of the equator, -90 to 90.</summary>
    public double Latitude { get; }

    /// <summary>Degrees east of Greenwich, -180 to 180.</summary>
    public double Longitude { get; }

    /// <summary><c>52.52 N 13.4 E</c>.</summary>
    public override string ToString() =>
        $"{Text(Math.Abs(Latitude))} {(Latitude < 0 ? 'S' : 'N')} {Text(Math.Abs(Longitude))} {(Longitude < 0 ? 'W' : 'E')}";

    internal static string Text(double degrees) => degrees.ToString(CultureInfo.InvariantCulture);

    private static double Check(double degrees, int most, string name, string negative) => Math.Abs(degrees) <= most
        ? degrees
        : throw new ArgumentException($"{name} {Text(degrees)} is out of range; write degrees from -{most} ({negative}) to {most}", name);
}
