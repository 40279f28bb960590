using System.Buffers;
using System.Text;
using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Unfolds a calendar's lines and nests its components. Ical.Net's reader is not used, because it keeps no positions.</summary>
internal sealed class ComponentReader
{
    private static readonly SearchValues<char> NameLetters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_");

    private static readonly string[] Times = ["DTSTART", "DTEND", "RDATE", "EXDATE", "RECURRENCE-ID"];

    private static readonly string[] Items = ["VEVENT", "VTODO", "VJOURNAL", "VFREEBUSY"];

    private static readonly HashSet<string> Kept = new(
        [
            .. Times, "BEGIN", "END", "DURATION", "RRULE", "EXRULE", "UID", "SEQUENCE", "STATUS", "SUMMARY", "CATEGORIES", "TZID",
            "TZOFFSETFROM", "TZOFFSETTO", "VERSION", "PRODID", "METHOD", "CALSCALE", "X-WR-TIMEZONE",
        ],
        StringComparer.OrdinalIgnoreCase);

    private readonly ErrorLog _errors;
    private readonly bool _skipsBroken;
    private readonly Stack<Component> _open = new();
    private readonly HashSet<string> _ignored = new(["DTSTAMP", "DUE", "URL", "GEO"], StringComparer.OrdinalIgnoreCase);
    private bool _isAfterIgnored;

    private ComponentReader(ErrorLog errors, bool skipsBroken) => (_errors, _skipsBroken) = (errors, skipsBroken);

    /// <summary>The open event or the like, if a mistake in it is to cost only that.</summary>
    private Component? Skippable => _skipsBroken ? _open.FirstOrDefault(open => Items.Contains(open.Name)) : null;

    /// <summary>The whole file, as a component without a name.</summary>
    public static Component Read(string text, ErrorLog errors, bool skipsBroken)
    {
        var (reader, file) = (new ComponentReader(errors, skipsBroken), new Component("", Position.Start));
        reader._open.Push(file);
        foreach (var (line, at, folds) in Unfold(text))
            reader.Add(line, at, folds);
        return reader._open.Peek() is { Name: not "" } open
            ? throw errors.Fatal(open.At, $"this BEGIN:{open.Name} has no END:{open.Name}; the file may be cut short, so export it again")
            : file;
    }

    // Empty lines are passed over, also inside a fold. So is the indent of the first line, which a string literal gives to all.
    private static IEnumerable<(string Line, Position At, (int, Position)[] Folds)> Unfold(string text)
    {
        var (line, folds, at, indent) = (new StringBuilder(), new List<(int, Position)>(), Position.Start, -1);
        for (int start = 0, number = 1, end; start < text.Length; start = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1), number++)
        {
            end = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and var length ? start + length : text.Length;
            var blanks = text.AsSpan(start, end - start).IndexOfAnyExcept(' ', '\t');
            indent = indent < 0 ? blanks : indent;
            if (blanks < 0 && (indent < 0 || end - start <= indent))
                continue;
            var skipped = blanks < 0 || blanks > indent ? indent + 1 : blanks;
            if (skipped > indent)
            {
                folds.Add((line.Length, new Position(number, skipped + 1)));
            }
            else
            {
                if (line.Length > 0)
                    yield return (line.ToString(), at, [.. folds]);
                line.Clear();
                folds.Clear();
                at = new Position(number, skipped + 1);
            }
            line.Append(text, start + skipped, end - start - skipped);
        }
        if (line.Length > 0)
            yield return (line.ToString(), at, [.. folds]);
    }

    private void Add(string line, Position at, (int, Position)[] folds)
    {
        var name = line.AsSpan().IndexOfAnyExcept(NameLetters) is >= 0 and var length ? line[..length] : line;
        var isProperty = name != "" && line.AsSpan(name.Length).TrimStart() is [':' or ';', ..];
        if (!Kept.TryGetValue(name, out var known) || (!isProperty && _isAfterIgnored && name != known))
        {
            Ignore(isProperty ? name : null, line, at);
            return;
        }
        _isAfterIgnored = false;
        var colon = Property.IndexOutsideQuotes(line, ':');

        // Outlook leaves the quotes off a zone such as (UTC+01:00) Amsterdam.
        if (colon > 0 && Times.Contains(known) && line.AsSpan(0, colon).Contains("TZID=", StringComparison.OrdinalIgnoreCase)
            && line.LastIndexOf(':') is var last && line.AsSpan(last + 1).Trim().Length >= 8)
        {
            colon = last;
        }
        if (!isProperty || colon < 0)
            Complain(at, $"expected a name, a colon and a value, but found '{line}'; write {known}: and then its value");
        else if (line.Contains('\0', StringComparison.Ordinal))
            Complain(at, $"found the control character U+0000 in {known}; take it out");
        else if (!line.AsSpan(colon + 1).IsWhiteSpace())
            Add(new Property(known, line, colon + 1, at, folds));
    }

    private void Add(Property property)
    {
        if (property.Name == "BEGIN")
            Begin(property.Word, property.At);
        else if (property.Name == "END")
            End(property.Word, property.At);
        else
            _open.Peek().Properties.Add(property);
    }

    private void Begin(string name, Position at)
    {
        if (Items.Contains(name) && Skippable is { } unclosed)
        {
            Complain(at, StillOpen());
            Close(unclosed);
        }
        var open = _open.Peek();
        if (_open.Count > Limits.Depth || (open.Name == name && Skippable is null))
            throw _errors.Fatal(at, StillOpen());
        _open.Push(new Component(name, at));
        open.Children.Add(_open.Peek());
    }

    private void End(string name, Position at)
    {
        if (_open.Peek().Name == name)
        {
            _open.Pop();
        }
        else if (Skippable is not null)
        {
            Complain(at, StillOpen());
            if (_open.FirstOrDefault(open => open.Name == name) is { } outer)
                Close(outer);
        }
        else if (_skipsBroken && Items.Contains(name) && _open.Peek().Name == "VCALENDAR")
        {
            _errors.Fault(at, $"skipped the {name} that ends here, since it has no BEGIN:{name}; add that line");
        }
        else
        {
            throw _errors.Fatal(at, _open.Count == 1 ? $"END:{name} has no BEGIN; take it out" : StillOpen());
        }
    }

    private void Close(Component component)
    {
        while (_open.Contains(component))
            _open.Pop();
    }

    private string StillOpen() =>
        $"the BEGIN:{_open.Peek().Name} of line {_open.Peek().At.Line} is still open here; write END:{_open.Peek().Name} first";

    private void Complain(Position at, string message)
    {
        if (Skippable is { } item)
            item.Mistake ??= (at, message);
        else
            _errors.Add(at, message);
    }

    private void Ignore(string? name, string line, Position at)
    {
        if (name is not null)
        {
            _isAfterIgnored = true;
            if (_ignored.Add(name) && name.Length >= 5 && !name.StartsWith("X-", StringComparison.OrdinalIgnoreCase)
                && Spelling.Nearest(name, [.. Times, "RRULE", "DURATION"]) is { } nearest)
            {
                _errors.Warn(at, $"the unknown property {name} is skipped; did you mean {nearest}?");
            }
        }
        else if (_isAfterIgnored || _open.Count == 1)
        {
            // Some programs break a description without folding it, and some servers add a line after the calendar.
            _errors.Warn(at, $"'{line}' is no property, and is skipped; if it continues the line above, start it with a space");
        }
        else
        {
            Complain(at, $"'{line}' is no property; write a name, a colon and a value or, to continue a line, start with a space");
        }
    }
}
