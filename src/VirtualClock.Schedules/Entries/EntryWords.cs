namespace VirtualClock.Schedules;

/// <summary>Puts an entry's timing into English.</summary>
internal static class EntryWords
{
    public static string Describe(VirtualDate entry)
    {
        var text = Clauses(entry);
        return $"{char.ToUpperInvariant(text[0])}{text[1..]}.";
    }

    /// <summary>The description without its capital and full stop.</summary>
    public static string Clauses(VirtualDate entry)
    {
        var due = entry.Due.Count == 0 ? "every day" : string.Join(", and ", entry.Due.Select(rule => rule.Describe()));
        var zone = entry.ResolvedZone.ToString();
        List<string> parts = [entry.Due.Count == 1 && due.EndsWith($" in {zone}", StringComparison.Ordinal) ? due : $"{due} ({zone})"];
        if (entry.On is { } on)
            parts.Add(
                !on.Happens ? "switched off" : on.Offset == TimeSpan.Zero ? "with no exceptions" : $"always {Move(on.Offset, false)}");
        else
            parts.AddRange([.. Bounds(entry), .. Exceptions(entry)]);
        if (entry.Jitter > TimeSpan.Zero)
            parts.Add($"with up to {TimeText.Span(entry.Jitter)} of jitter");
        if (entry.Duration > TimeSpan.Zero)
            parts.Add($"lasting {TimeText.Span(entry.Duration)}");
        return string.Join("; ", parts);
    }

    private static IEnumerable<string> Bounds(VirtualDate entry)
    {
        foreach (var (word, bound) in ((string, TimeBound?)[])[("from", entry.Begin), ("until", entry.End)])
        {
            if (bound?.Instant is { } instant)
                yield return $"{word} {TimeText.Readable(entry.ResolvedZone.At(instant.UtcTicks))}";
            if (bound?.Pattern is { } pattern)
                yield return $"only {PatternWords.DescribeSpan(pattern)}";
        }
    }

    private static IEnumerable<string> Exceptions(VirtualDate entry)
    {
        if (entry.Omit.Count == 0)
            yield break;
        var omitted = string.Join(", or ", entry.Omit.Select(PatternWords.DescribeSpan));
        if (entry.Compiled.Steps.Max == 0 || entry.Shift is not { } shift)
        {
            yield return $"{(entry.Shift == Shift.Keep ? "even" : "but not")} {omitted}";
            yield break;
        }
        var limit = entry.MaxShift is { } most ? $", by at most {TimeText.Span(most)}" : "";
        limit += entry.MaxShifts == VirtualDate.DefaultMaxShifts ? "" : $", at most {English.Count(entry.MaxShifts, "time")}";
        yield return $"if that is {omitted}, then {Move(shift.Step, shift.IsCalendarDays)} until it is not{limit}";
    }

    private static string Move(TimeSpan step, bool inDays) =>
        (inDays ? English.Count(Math.Abs(step.Days), "day") : TimeText.Span(step).TrimStart('-'))
        + (step < TimeSpan.Zero ? " earlier" : " later");
}
