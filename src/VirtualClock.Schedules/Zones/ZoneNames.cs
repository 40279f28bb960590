using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.TimeZones;

namespace VirtualClock.Schedules;

/// <summary>Resolves zone names against NodaTime's copy of the tz database, so every machine gives the same answer.</summary>
internal static partial class ZoneNames
{
    private static readonly ConcurrentDictionary<string, Zone> Known = new(StringComparer.OrdinalIgnoreCase)
    {
        ["UTC"] = Zone.Utc,
        ["Z"] = Zone.Utc,
    };

    /// <summary>The zone with this IANA name, Windows name, offset or definition, in any letter case, or null.</summary>
    public static Zone? Find(string name)
    {
        name = name.Trim();
        if (Known.TryGetValue(name, out var zone))
            return zone;
        if (DefinedZone.IsDefinition(name))
            return Define(name).Zone;
        if (OffsetText().Match(name) is { Success: true } match)
            return FromOffset(match);
        var id = IanaId(name);
        return id is null ? null : Known.GetOrAdd(name, Known.GetOrAdd(id, Load));
    }

    /// <summary>Whether a text is an IANA or Windows name, to the letter case.</summary>
    public static bool IsExact(string name) =>
        TzdbDateTimeZoneSource.Default.CanonicalIdMap.ContainsKey(name)
        || TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.ContainsKey(name);

    /// <summary>The error message for a name that <see cref="Find"/> does not know.</summary>
    public static string Unknown(string name)
    {
        if (DefinedZone.IsDefinition(name.Trim()))
            return $"the definition of a zone cannot be read: {Define(name.Trim()).Problem}";
        var ids = DateTimeZoneProviders.Tzdb.Ids;
        var city = "/" + name.Trim().Replace(' ', '_');
        var nearest = ids.FirstOrDefault(id => id.EndsWith(city, StringComparison.OrdinalIgnoreCase)) ?? Spelling.Nearest(name, ids);
        return $"zone '{name}' is unknown; " + (nearest is not null && name.Length > 4
            ? $"did you mean '{nearest}'?"
            : "write an IANA name (Europe/Berlin), a Windows name (W. Europe Standard Time) or an offset from -14:00 to +14:00");
    }

    private static (Zone? Zone, string? Problem) Define(string text)
    {
        try
        {
            return (DefinedZone.Parse(text), null);
        }
        catch (FormatException error)
        {
            return (null, error.Message);
        }
    }

    private static string? IanaId(string name)
    {
        bool Same(string other) => other.Equals(name, StringComparison.OrdinalIgnoreCase);
        return DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(Same)
            ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.FirstOrDefault(pair => Same(pair.Key)).Value;
    }

    private static Zone? FromOffset(Match match)
    {
        var hours = int.Parse(match.Groups["hours"].ValueSpan, CultureInfo.InvariantCulture);
        var minutes = match.Groups["minutes"].Success ? int.Parse(match.Groups["minutes"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var sign = match.Groups["sign"].Value;
        var offset = new TimeSpan(hours, minutes, 0);
        return offset > TimeSpan.FromHours(14)
            ? null
            : Known.GetOrAdd(
                string.Create(CultureInfo.InvariantCulture, $"{sign}{hours:00}:{minutes:00}"),
                id => Zone.Fixed(id, sign == "-" ? -offset.Ticks : offset.Ticks));
    }

    private static Zone Load(string id)
    {
        var rules = DateTimeZoneProviders.Tzdb[id];
        return new Zone(id, utc =>
        {
            var interval = rules.GetZoneInterval(NodaConstants.BclEpoch.PlusTicks(utc));
            return (
                interval.HasStart ? Ticks(interval.Start) : -ZoneSpan.Forever,
                interval.HasEnd ? Ticks(interval.End) : ZoneSpan.Forever,
                interval.WallOffset.Ticks);
        });

        static long Ticks(Instant instant) => instant.ToUnixTimeTicks() + DateTime.UnixEpoch.Ticks;
    }

    [GeneratedRegex(@"^(?:UTC|GMT)?\s*(?<sign>[+-])(?<hours>[0-9]{1,2})(?::?(?<minutes>[0-5][0-9]))?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OffsetText();
}
