using System.Text.Json;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The explanations of a lane's marks. Their times are taken out, so that marks with the same story share its text.</summary>
/// <remarks>
/// A story lists lines by their index. In a line, every second part is a slot: seconds from the mark's due time, or <c>lands</c>,
/// <c>shift</c> or <c>jitter</c> for what jitter makes different each time. A mark for which the allowance was spent has no lines.
/// </remarks>
/// <param name="entry">The lane's entry.</param>
/// <param name="window">The page's window.</param>
/// <param name="allowance">The most that <see cref="Cost"/> may reach.</param>
internal sealed partial class Stories(VirtualDate entry, PageWindow window, long allowance)
{
    // Half a million explanations, or 4 MB of their text.
    private const long PageAllowance = 20_000_000;
    private const int CostOfExplaining = 40;
    private const int CostOfByte = 5;

    private readonly CompiledEntry _rules = entry.Compiled;
    private readonly Numbering<string> _lines = new(json => json);
    private readonly Numbering<string> _stories = new(json => json);
    private readonly Dictionary<(Fate, int, long), int> _known = [];
    private long _work;

    /// <summary>The work and the room that were spent, in units of one attempt of a shift.</summary>
    public long Cost => _work + CostOfByte * (_lines.Bytes + _stories.Bytes);

    /// <summary>What the first lanes of a page may spend. Half is shared out evenly, and half goes to those that need it first.</summary>
    public static long Allowance(int lanes, int all) => PageAllowance / 2 * (all + lanes) / all;

    /// <summary>The index of a mark's story.</summary>
    /// <param name="mark">The mark.</param>
    /// <param name="jitter">How much of its shift is jitter.</param>
    /// <param name="isAlone">Whether no other mark of the lane has its instant.</param>
    public int Of(Happening mark, long jitter, bool isAlone)
    {
        if (!IsPlain(mark, isAlone) || OmitRules(mark) is not { } omit)
            return Cost < allowance || mark.Gap is not null ? Tell(mark, jitter) : _stories["[]"];
        var rules = (mark.Fate, Judge.Match(_rules.Due, mark.Due), omit);
        return _known.TryGetValue(rules, out var story) ? story : _known[rules] = Tell(mark, jitter);
    }

    public void Write(Utf8JsonWriter json)
    {
        _lines.Write(json, "lines");
        _stories.Write(json, "stories");
    }

    // Whether the rules that match are the whole story: nothing else arrives at its due time, and a shift crosses no change of offset.
    private bool IsPlain(Happening mark, bool isAlone) => mark.Gap is null && window.Prints(mark.Due) && window.Prints(mark.Lands)
        && (mark.Planned is { } planned ? planned.Reasons.Count == 0
            : _rules.Steps.Max == 0 ? _rules.Move == 0
            : _rules.Jitter == 0 && (mark.Fate == Fate.OnTime ? isAlone : mark.Fate != Fate.Omitted && KeepsOffset(mark)));

    private bool KeepsOffset(Happening mark) => _rules.Zone.SpanAt(mark.Due) is var span
        && span.Contains(Math.Min(mark.Due, mark.Lands) - Tick.Day) && span.Contains(Math.Max(mark.Due, mark.Lands));

    // The rules that omit the due time and each attempt of its shift, as the digits of a number; null if they are too many for that.
    private long? OmitRules(Happening mark)
    {
        long digits = Judge.Match(_rules.Omit, mark.Due) + 1;
        foreach (var attempt in digits > 0 && mark.Planned is null ? _rules.Steps.Attempts(mark.Due) : [])
        {
            if (attempt == mark.Lands)
                break;
            if (digits > int.MaxValue)
                return null;
            digits = digits * (_rules.Omit.Length + 1) + Judge.Match(_rules.Omit, attempt) + 1;
        }
        return digits;
    }

    private int Tell(Happening mark, long jitter)
    {
        var (lines, attempts) = mark.Explain(entry);
        _work += CostOfExplaining + attempts;
        return _stories[$"[{string.Join(',', lines.Select(line => _lines[Template(line, mark, jitter)]))}]"];
    }

    private string Template(string line, Happening mark, long jitter)
    {
        var (parts, done) = (new List<string>(), 0);
        foreach (var match in TimeOrSpan().EnumerateMatches(line))
        {
            var isJitter = line.StartsWith("jitter adds ", StringComparison.Ordinal);
            if (Slot(line.AsSpan(match.Index, match.Length), isJitter, mark, jitter) is not { } slot)
                continue;
            parts.AddRange(Text(line[done..match.Index]), slot);
            done = match.Index + match.Length;
        }
        return $"[{string.Join(',', parts.Append(Text(line[done..])))}]";
    }

    // Text is taken out only if the script will print it back exactly as it stands.
    private string? Slot(ReadOnlySpan<char> text, bool isJitter, Happening mark, long jitter)
    {
        if (!window.Prints(mark.Due) || !window.Prints(mark.Lands))
            return null;
        if (window.Read(text, entry.ResolvedZone) is { } time)
            return jitter > 0 && time == mark.Lands ? "\"lands\"" : PageWindow.Seconds((time - mark.Due) / TimeSpan.TicksPerMillisecond);
        var (name, span) = isJitter ? ("\"jitter\"", jitter) : ("\"shift\"", mark.Lands - mark.Due);
        return jitter > 0 && text.SequenceEqual(TimeText.Span(new TimeSpan(span))) ? name : null;
    }

    private static string Text(string text) => $"\"{JsonEncodedText.Encode(Page.OneLine(text))}\"";

    [GeneratedRegex(@"[A-Z][a-z]{2} \d{4}-\d\d-\d\d [\d:.]{5,12} [+-]\d\d:\d\d|(?<=shifted by |jitter adds )-?[\d.hms]+")]
    private static partial Regex TimeOrSpan();
}
