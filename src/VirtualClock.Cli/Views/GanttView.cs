using System.Globalization;
using System.Text;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>A plan as one bar per entry, over the wall-clock time in which something happens.</summary>
internal sealed class GanttView
{
    // In the order in which they cover each other.
    private const string Marks = "·█▒x";
    private const int LongestName = 24;

    private static readonly long[] RoundSpans =
    [
        .. ((long[])[1, 2, 5, 10, 15, 30]).SelectMany(count => (long[])[count * Tick.Second, count * Tick.Minute]).Order(),
        .. ((long[])[1, 2, 3, 4, 6, 12]).Select(count => count * Tick.Hour),
        .. ((long[])[1, 2, 7, 14, 28]).Select(count => count * Tick.Day),
        .. Enumerable.Range(1, 18).Select(power => (28 * Tick.Day) << power).Where(span => span < Tick.End),
    ];

    private readonly Terminal _terminal;
    private readonly Zone _zone;
    private readonly int _margin;
    private readonly long _unit;
    private readonly long _first;
    private readonly int _columns;

    private GanttView(Request request, IEnumerable<PlannedOccurrence> all)
    {
        (_terminal, _zone) = (request.Terminal, request.Zone);
        _margin = Math.Min(request.Entries.Max(entry => TextColumns.Width(entry.Id)), LongestName) + 1;
        var (start, end) = all.Select(Stretch)
            .Aggregate((one, other) => (Math.Min(one.Start, other.Start), Math.Max(one.Last, other.Last)));
        _unit = RoundSpans.First(span => end / span - start / span < _terminal.Width - _margin);
        (_first, _columns) = (start / _unit, (int)(end / _unit - start / _unit) + 1);
    }

    public static void Write(Request request, IEnumerable<PlannedOccurrence> all)
    {
        if (all.Any())
            new GanttView(request, all).Draw(request.Entries, all);
    }

    private void Draw(IReadOnlyList<VirtualDate> entries, IEnumerable<PlannedOccurrence> all)
    {
        var bars = entries.ToDictionary(entry => entry.Id, _ => new int[_columns]);
        foreach (var planned in all)
        {
            var (start, last) = Stretch(planned);
            var mark = Happening.Of(planned).Fate switch { Fate.Rejected => 3, Fate.Moved => 2, _ => 1 };
            foreach (ref var cell in bars[planned.Occurrence.Id].AsSpan((int)(start / _unit - _first)..((int)(last / _unit - _first) + 1)))
                cell = Math.Max(cell, mark);
        }
        var isFine = _unit < 2 * Tick.Hour;
        Ruler(Math.Max(Tick.Day, RoundFor("Mon Jan 31")), _unit < 7 * Tick.Day ? "ddd MMM d" : "yyyy-MM-dd", atStart: true);
        if (isFine)
            Ruler(RoundFor("00:00:00"[..(_unit < Tick.Minute ? 8 : 5)]), _unit < Tick.Minute ? "HH:mm:ss" : "HH:mm", atStart: false);
        foreach (var entry in entries)
            _terminal.Out.WriteLine(TextColumns.PadRight(Short(entry.Id), _margin) + string.Concat(bars[entry.Id].Select(Paint)));
        var scale = _unit < Tick.Day ? TimeText.Span(new TimeSpan(_unit)) : English.Count(_unit / Tick.Day, "day");
        _terminal.Line($"█ placed  ▒ moved  x rejected  (a column is {scale}, in {_zone})", Tone.Faint);
        _terminal.Line();
    }

    // The shortest round span that is whole columns and has room for a label.
    private long RoundFor(string label) =>
        RoundSpans.FirstOrDefault(span => span % _unit == 0 && span / _unit > label.Length + 1, Tick.Never);

    private void Ruler(long every, string format, bool atStart)
    {
        var line = new StringBuilder();
        var firstRound = (every - _first * _unit % every) % every / _unit;
        for (var column = 0; column < _columns; column++)
        {
            var time = (_first + column) * _unit;
            var label = "|" + new DateTime(time).ToString(format, CultureInfo.InvariantCulture);
            var isWanted = time % every == 0 || (atStart && column == 0 && firstRound > Math.Min(label.Length, _columns - 1));
            if (isWanted && _margin + column + label.Length <= _terminal.Width)
                line.Append(' ', column - line.Length).Append(label);
        }
        if (line.Length > 0)
            _terminal.Out.WriteLine(new string(' ', _margin) + _terminal.Paint(line.ToString(), Tone.Faint));
    }

    private (long Start, long Last) Stretch(PlannedOccurrence planned)
    {
        var (start, length) = (planned.Occurrence.At.UtcTicks, planned.IsPlaced ? planned.Occurrence.Duration.Ticks : 0);
        long Wall(long utc) => Math.Clamp(_zone.ToLocal(utc), 0, Tick.End - 1);
        return (Wall(start), Math.Max(Wall(start), Wall(start + Math.Max(length - 1, 0))));
    }

    private string Paint(int mark) =>
        _terminal.Paint(Marks[mark..(mark + 1)], ((Tone[])[Tone.Faint, Tone.Good, Tone.Changed, Tone.Bad])[mark]);

    private static string Short(string id)
    {
        var (text, width) = (TextColumns.OneLine(id), 0);
        return TextColumns.Width(text) <= LongestName
            ? text
            : string.Concat(text.EnumerateRunes().TakeWhile(symbol => (width += TextColumns.Width(symbol)) < LongestName)) + "…";
    }
}
