namespace VirtualClock.Schedules;

/// <summary>One try of a shift.</summary>
/// <param name="At">The time that was tried.</param>
/// <param name="OmittedBy">The rule that omits it, or null if it is free.</param>
public readonly record struct ShiftAttempt(DateTimeOffset At, ScheduleRule? OmittedBy);

/// <summary>Why an entry does or does not happen at a time, as data and, from <see cref="ToString"/>, as text.</summary>
public sealed class Explanation
{
    private const int MostAttempts = 10_000;
    private const string AtEndOfGap = "due at a local time that the change of offset skipped, so it fires at the end of the gap";

    private readonly VirtualDate _entry;
    private readonly long _winner = Tick.Never;

    internal Explanation(VirtualDate entry, DateTimeOffset time)
    {
        var (compiled, ticks) = (entry.Compiled, time.UtcTicks);
        (_entry, Time, Verdict, IsOn) = (entry, entry.ResolvedZone.At(ticks), entry.Check(time), entry.IsOn(time));
        DueBy = entry.Due.ElementAtOrDefault(Judge.Match(compiled.Due, ticks));
        OmittedBy = OmitRuleAt(ticks);
        Arrivals = [.. new Listing(compiled, ticks, ticks + 1).Where(occurrence => occurrence.IsShifted).Take(MostAttempts)];
        if (OmittedBy is null || !entry.IsDue(time) || !compiled.InBounds(ticks))
            return;
        _winner = Judge.Winner(compiled, ticks);
        var attempts = new List<ShiftAttempt>();
        foreach (var at in compiled.Steps.Attempts(ticks).TakeWhile(at => at != _winner).Take(MostAttempts))
            attempts.Add(new ShiftAttempt(entry.ResolvedZone.At(at), OmitRuleAt(at)));
        if (_winner < Tick.End)
            attempts.Add(new ShiftAttempt(entry.ResolvedZone.At(_winner), null));
        Attempts = attempts;
    }

    /// <summary>The time that was asked about, with the entry's offset.</summary>
    public DateTimeOffset Time { get; }

    /// <summary>What becomes of the time itself.</summary>
    public Verdict Verdict { get; }

    /// <summary>Whether the entry happens then, counting what was shifted or moved there.</summary>
    public bool IsOn { get; }

    /// <summary>The first due rule that matches, if any.</summary>
    public ScheduleRule? DueBy { get; }

    /// <summary>The first omit rule that matches, if any.</summary>
    public ScheduleRule? OmittedBy { get; }

    /// <summary>The tries of the shift, in order. Past 10,000 omitted ones, only the winner is listed.</summary>
    public IReadOnlyList<ShiftAttempt> Attempts { get; } = [];

    /// <summary>The occurrences that happen at this time but were due at another.</summary>
    public IReadOnlyList<Occurrence> Arrivals { get; }

    internal string Headline => $"{_entry.Id} at {TimeText.Readable(Time)}: " + (Verdict.Kind == VerdictKind.Shifted
        ? $"{Verdict} to {TimeText.Readable(_entry.ResolvedZone.At(Time.UtcTicks + Verdict.Offset.Ticks))}"
        : IsOn && Verdict.Kind != VerdictKind.On ? $"on, though the time itself is {Verdict}"
        : Verdict.ToString());

    internal IEnumerable<string> Details =>
        [.. Reasons(), .. Shorten(Arrivals, (arrival, _) => $"what was due at {TimeText.Readable(arrival.DueAt)} happens now")];

    /// <summary>A line with the verdict, and an indented line for each reason.</summary>
    public override string ToString() => string.Join("\n  ", Details.Prepend(Headline));

    /// <summary>If the time is not due and nothing happens then, the fields of each due rule that it fails.</summary>
    internal IEnumerable<string> Mismatches(TimePart part) =>
        IsOn || _entry.On is not null || _entry.IsDue(Time) ? [] : Shorten(Mismatch.Of(_entry, Time.UtcTicks, part), (line, _) => line);

    /// <summary>Why a due time is out of bounds, or null.</summary>
    internal static string? OutOfBounds(VirtualDate entry, long time) => (entry.Begin, entry.End) switch
    {
        ({ Instant: { } begin }, _) when time < begin.UtcTicks =>
            $"before the begin, {TimeText.Readable(entry.ResolvedZone.At(begin.UtcTicks))}",
        (_, { Instant: { } end }) when time > end.UtcTicks => $"after the end, {TimeText.Readable(entry.ResolvedZone.At(end.UtcTicks))}",
        ({ Pattern: { } begin }, _) when !begin.Compile(entry.ResolvedZone, null).Matches(time) => $"outside the begin pattern, {begin}",
        (_, { Pattern: { } end }) when !end.Compile(entry.ResolvedZone, null).Matches(time) => $"outside the end pattern, {end}",
        _ => null,
    };

    private static IEnumerable<string> Shorten<T>(IReadOnlyList<T> items, Func<T, int, string> line) => items.Count <= 12
        ? items.Select(line)
        : [.. items.Take(8).Select(line), $"({items.Count - 9} more)", line(items[^1], items.Count - 1)];

    private ScheduleRule? OmitRuleAt(long time) => _entry.Omit.ElementAtOrDefault(Judge.Match(_entry.Compiled.Omit, time));

    private List<string> Reasons()
    {
        if (_entry.On is { } on)
            return [$"on: {on} overrides the rules"];
        var (time, dues) = (Time.UtcTicks, new DueTimes(_entry.Compiled));
        var fires = dues.Next(time, time + 1) == time;
        if (!_entry.IsDue(Time))
            return [fires ? AtEndOfGap : "no due rule matches"];
        List<string> lines = [DueBy is null ? "always due, since there is no due rule" : $"due by {DueBy}"];
        if (OutOfBounds(_entry, time) is { } outside)
            return [.. lines, $"but it is {outside}"];
        if (OmittedBy is not null)
            lines.AddRange([$"omitted by {OmittedBy}", .. ShiftLines()]);
        if (fires && _entry.Jitter > TimeSpan.Zero && Verdict.Kind == VerdictKind.Shifted)
            lines.Add($"jitter adds {TimeText.Span(new TimeSpan(new Jitter(_entry.Compiled).Of(time)))}");
        if (!fires && Verdict.Kind is VerdictKind.On or VerdictKind.Shifted)
            lines.Add("the rule matches this instant but does not fire at it, so it is no occurrence");
        return lines;
    }

    private IEnumerable<string> ShiftLines()
    {
        if (_entry.Shift is not { } shift)
            return ["shift is null, so it counts as not due"];
        if (shift.Keeps is { } keeps)
            return [keeps ? "shift is true, so it happens anyway" : "shift is false"];
        var lines = Shorten(Attempts, (attempt, index) =>
            $"{(index < MostAttempts ? $"attempt {index + 1}" : "last attempt")}: {TimeText.Readable(attempt.At)} is "
            + (attempt.OmittedBy is null ? "free" : $"omitted by {attempt.OmittedBy}"));
        if (_winner < Tick.End)
            return OutOfBounds(_entry, _winner) is { } outside ? lines.Append($"but that is {outside}") : lines;
        return lines.Append(
            shift.Step == TimeSpan.Zero ? "the step is zero"
            : _entry.Compiled.Steps.Max < _entry.MaxShifts && _entry.MaxShift is { } most
                ? $"no more attempts: max_shift is {TimeText.Span(most)}"
            : Attempts.Count < Math.Min(_entry.MaxShifts, MostAttempts) ? "no more attempts: the calendar ends"
            : $"no more attempts: max_shifts is {_entry.MaxShifts}");
    }
}
