using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Finds the zones that one calendar's TZID parameters name. A definition is read only if it is used.</summary>
internal sealed partial class CalendarZones(Component calendar, DocumentReader document)
{
    private const int MostDefinitions = 1000;

    private readonly ILookup<string?, Component> _definitions = calendar.Children.Where(child => child.Name == "VTIMEZONE")
        .Where(child => child.Children.Count > 0).ToLookup(NameOf, StringComparer.OrdinalIgnoreCase);

    // Letter case counts: Google's exports have both Europe/Lisbon and, for another offset, Europe/lisbon.
    private readonly Dictionary<string, Zone> _found = [];

    // The file's own versions of zones that are taken from the database, until they are seen to differ.
    private readonly Dictionary<string, Zone> _rivals = [];

    /// <summary>The zone of a time. It warns, once for a zone, if the file's definition would give that time another offset.</summary>
    /// <exception cref="FormatException">The zone is neither known nor defined.</exception>
    public Zone Find(string name, CalendarTime time, Position at)
    {
        if (!_found.TryGetValue(name, out var zone))
        {
            // A broken definition is not remembered, so that it is a mistake of each event that uses it.
            if (Resolve(name) is not { } resolved)
                return Zone.Utc;
            _found[name] = zone = resolved;
        }
        if (_rivals.TryGetValue(name, out var rival) && time.Instant(rival) != time.Instant(zone) && _rivals.Remove(name))
        {
            document.Errors.Warn(at, $"the file's definition of '{name}' differs at {time} from {zone} in the time zone database, "
                + "which is used; to use the definition, give it another name");
        }
        return zone;
    }

    private static string? NameOf(Component definition) => definition.Find("TZID")?.Text.Trim().Trim('"');

    // Mozilla, Evolution and Outlook put a path before the name. A last word alone proves nothing: Plant/EST need not be EST.
    private static string? Known(string name)
    {
        var parts = name.Split('/');
        return DefinedZone.IsDefinition(name) ? null
            : name.Equals("tzone://Microsoft/Utc", StringComparison.OrdinalIgnoreCase) ? Zone.Utc.Id
            : Last(parts.Length) ?? Last(3) ?? Last(2);

        string? Last(int count) =>
            parts.Length >= count && string.Join('/', parts[^count..]) is var end && ZoneNames.Find(end) is not null ? end : null;
    }

    // Exports cut a zone's history short, or give today's rule for all years, so a full name counts for more than its definition.
    // An abbreviation or an offset does not: in the database, EST never has daylight saving. Nor does a name in other letter case.
    private Zone? Resolve(string name)
    {
        var known = Known(name);
        var exact = _definitions[name].FirstOrDefault(definition => NameOf(definition) == name);
        if ((exact ?? _definitions[name].FirstOrDefault()) is not { } definition)
            return Zone.Find(known ?? Known(OutlookNumber().Replace(name, "")) ?? Named(name));
        if (_found.Count >= MostDefinitions)
            throw document.Errors.Fatal(definition.At, "the calendar uses more than the limit of 1,000 zones; split it");
        if (known is null || name.AsSpan().IndexOfAny('/', ' ') < 0 || !ZoneNames.IsExact(Known(NameOf(definition)!)!.Trim()))
            return Define(name, definition, document.Errors);
        if (Define(name, definition, new ErrorLog(null)) is { } rival)
            _rivals[name] = rival;
        return Zone.Find(known);
    }

    private string Named(string name)
    {
        try
        {
            return document.FindZone(name);
        }
        catch (FormatException error)
        {
            throw new FormatException($"no VTIMEZONE defines this TZID, and {error.Message}", error);
        }
    }

    private static Zone? Define(string name, Component definition, ErrorLog errors)
    {
        var before = errors.Count;
        var observances = definition.Children.SelectMany(part => Observances(part, errors)).ToList();
        if (errors.Count > before)
            return null;
        if (observances.DistinctBy(each => each.To).Count() == 1 && observances[0].To is var offset && offset % Tick.Minute == 0
            && observances.TrueForAll(each => each.From == offset) && Math.Abs(offset) <= 14 * Tick.Hour)
        {
            return offset == 0 ? Zone.Utc : Zone.Find(TimeText.Iso(Zone.WithOffset(Tick.Cycle, offset))[^6..]);
        }
        return errors.Try(definition.At, () => DefinedZone.Of(name, observances), out var zone) ? zone : null;
    }

    // With a rule, DTSTART is no change of its own: Outlook starts every rule on 1 January 1601.
    private static IEnumerable<Observance> Observances(Component part, ErrorLog errors)
    {
        var (from, to) = (Offset("TZOFFSETFROM"), Offset("TZOFFSETTO"));
        var start = Required("DTSTART") is { } property ? Time((property.Raw, property.PositionOf(0))) : default;
        var rules = part.All("RRULE").Select(rule => CalendarValues.Rule(rule, errors) is { } text ? RecurrenceParser.Tidy(text) : null);
        return
        [
            .. rules.DefaultIfEmpty().Select(rule => new Observance(start, from, to, rule)),
            .. part.All("RDATE").SelectMany(dates => dates.Items()).Select(item => new Observance(Time(item), from, to, null)),
        ];

        Property? Required(string key)
        {
            if (part.Find(key) is null)
                errors.Add(part.At, $"this {part.Name} has no {key}; each part of a VTIMEZONE needs DTSTART, TZOFFSETFROM and TZOFFSETTO");
            return part.Find(key);
        }

        long Offset(string key) =>
            Required(key) is { } line && errors.Try(line.PositionOf(0), () => Observance.ParseOffset(line.Raw), out var ticks) ? ticks : 0;

        CalendarTime Time((string Text, Position At) item) => errors.Try(item.At, () => CalendarValues.Time(item.Text), out var time)
            ? time.Plus(time.Form == TimeForm.Utc ? from : 0) with { Form = TimeForm.Local }
            : default;
    }

    // Outlook numbers a second version of a zone: W. Europe Standard Time 1.
    [GeneratedRegex(@"(?<=[a-z]) [0-9]{1,2}\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OutlookNumber();
}
