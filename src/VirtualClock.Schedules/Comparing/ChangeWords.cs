namespace VirtualClock.Schedules;

/// <summary>Puts the change of an entry into a line of English.</summary>
internal static class ChangeWords
{
    private const int Longest = 200;

    public static string Describe(EntryChange change)
    {
        if (change is not { Old: { } old, New: { } next })
            return Cut(EntryWords.Clauses((change.After ?? change.Before)!));
        string?[] parts =
        [
            old.Name == next.Name ? null : $"was '{old.Entry.Id}'",
            old.File == next.File ? null : $"was in {old.File}",
            change.Times.IsNone ? null : Timing(old.Entry, next.Entry, change.Times),
            old.Entry.Duration == next.Entry.Duration
                ? null
                : $"lasts {TimeText.Span(next.Entry.Duration)}, not {TimeText.Span(old.Entry.Duration)}",
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    private static string Timing(VirtualDate old, VirtualDate next, TimeDifference times)
    {
        var (was, now) = (Words(old), Words(next));
        if (next.On is { Happens: false })
            return "is switched off";
        if (old.On is { Happens: false })
            return $"is switched on, {Cut(now)}";
        if (was == now)
            return $"{Unseen(old, next, times)}, {Cut(now)}";
        if (times is { FirstLost: { } lost, FirstGained: { } gained }
            && Rest(was, lost, old) is { } rest && rest == Rest(now, gained, next))
        {
            return $"{Clock(lost)} {Place(old)} is now {Clock(gained)} {Place(next)}";
        }
        return $"{Cut(was)} is now {Cut(now)}";
    }

    // For a change that the descriptions do not show.
    private static string Unseen(VirtualDate old, VirtualDate next, TimeDifference times) =>
        old.Jitter > TimeSpan.Zero && Side.Timing(old).JitterSeed != Side.Timing(next).JitterSeed ? "has another seed for its jitter"
        : (times.FirstLost ?? times.FirstGained)?.UtcTicks is { } first
            && OffsetChanges.In(next.ResolvedZone, first - 3 * Tick.Hour, first + 3 * Tick.Hour).Any() ? "differs when the clocks change"
        : "differs in its details";

    private static string Words(VirtualDate entry) => EntryWords.Clauses(entry with { Duration = TimeSpan.Zero });

    // What a description says besides its one time of day and its zone; null if it has no such time.
    private static string? Rest(string words, DateTimeOffset time, VirtualDate entry) =>
        words.Split(Clock(time)) is [var head, var tail] && !OtherTime(head) && !OtherTime(tail)
            ? $"{head}\n{tail}".Replace($" ({entry.ResolvedZone})", "", StringComparison.Ordinal)
                .Replace($" in {entry.ResolvedZone}", "", StringComparison.Ordinal)
            : null;

    private static bool OtherTime(string words) =>
        words.Split(':').SkipLast(1).Any(part => part is [.., ' ', >= '0' and <= '2', >= '0' and <= '9']);

    private static string Clock(DateTimeOffset time) => TimeText.Clock(TimeOnly.FromTimeSpan(time.TimeOfDay));

    private static string Place(VirtualDate entry) => entry.ResolvedZone.ToString().Split('/') is [not ("Etc" or "US"), .., var city]
        ? city.Replace('_', ' ')
        : entry.ResolvedZone.ToString();

    private static string Cut(string words) => words.Length > Longest ? $"{words[..words.LastIndexOf(' ', Longest)]} ..." : words;
}
