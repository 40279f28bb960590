using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>
/// A lane as the JSON that <c>model.js</c> reads. Every time is in seconds from the mark before, or, inside a mark, from that mark. A
/// regular schedule then has few different marks and few different lines of explanation, and each is written once.
/// </summary>
/// <remarks>
/// <c>lines</c> are lists of text and times. <c>shapes</c> are <c>[fate, gap, other, line...]</c> for a mark, and
/// <c>[-1, gap, length, count...]</c> for a tally. <c>run</c> lists shapes by their index, and -n in it repeats the last n times.
/// </remarks>
internal sealed partial class LaneData(VirtualDate entry, PageWindow window)
{
    private readonly OrderedDictionary<string, int> _lines = [];
    private readonly OrderedDictionary<string, int> _shapes = [];
    private readonly Dictionary<string, string> _encoded = [];
    private readonly List<int> _run = [];
    private long _time = PageWindow.Milliseconds(window.From);
    private int _lastShape = -1;

    /// <summary>The marks and tallies so far.</summary>
    public int Items { get; private set; }

    /// <summary>How long their JSON is, or a little more.</summary>
    public long Bytes { get; private set; }

    public void Add(Happening mark)
    {
        var at = PageWindow.Milliseconds(mark.At);
        var lines = mark.Explain(entry).Select((line, index) => Index(_lines, Template(index == 0 ? line[entry.Id.Length..] : line, at)));
        Add((int)mark.Fate, at, mark.Other, string.Join(',', lines));
    }

    public void Add(Tally tally) => Add(-1, PageWindow.Milliseconds(tally.Start), tally.End, string.Join(',', tally.Counts));

    public void Write(Utf8JsonWriter json)
    {
        foreach (var (name, items) in ((string, string)[])
            [("lines", string.Join(',', _lines.Keys)), ("shapes", string.Join(',', _shapes.Keys)), ("run", string.Join(',', _run))])
        {
            json.WritePropertyName(name);
            json.WriteRawValue($"[{items}]");
        }
    }

    private void Add(int kind, long at, long other, string rest)
    {
        var shape = Index(_shapes, $"[{kind},{Seconds(at - _time)},{Seconds(PageWindow.Milliseconds(other) - at)},{rest}]");
        if (shape == _lastShape && _run[^1] < 0)
        {
            Bytes += --_run[^1] % 10 == 0 && double.IsInteger(Math.Log10(-_run[^1])) ? 1 : 0;
        }
        else
        {
            _run.Add(shape == _lastShape ? -1 : shape);
            Bytes += English.Number(_run[^1]).Length + 1;
        }
        (_time, _lastShape, Items) = (at, shape, Items + 1);
    }

    private int Index(OrderedDictionary<string, int> table, string json)
    {
        if (table.TryAdd(json, table.Count, out var index))
            Bytes += json.Length + 1;
        return index;
    }

    // A time is taken out of the text only if the script will print it back exactly as it stands.
    private string Template(string line, long at)
    {
        var (parts, done) = (new List<string>(), 0);
        foreach (var match in ReadableTime().EnumerateMatches(line))
        {
            if (window.Read(line.AsSpan(match.Index, match.Length), entry.ResolvedZone) is not { } time)
                continue;
            parts.AddRange(Text(line[done..match.Index]), Seconds(PageWindow.Milliseconds(time) - at));
            done = match.Index + match.Length;
        }
        return $"[{string.Join(',', parts.Append(Text(line[done..])))}]";
    }

    private string Text(string text) =>
        _encoded.TryGetValue(text, out var json) ? json : _encoded[text] = $"\"{JsonEncodedText.Encode(TextColumns.OneLine(text))}\"";

    private static string Seconds(long milliseconds) =>
        milliseconds % 1000 == 0 ? English.Number(milliseconds / 1000) : (milliseconds / 1000m).ToString(CultureInfo.InvariantCulture);

    [GeneratedRegex("[A-Z][a-z]{2} [0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:[0-9]{2}(?::[0-9]{2})? [+-][0-9]{2}:[0-9]{2}")]
    private static partial Regex ReadableTime();
}
