namespace VirtualClock.Schedules;

/// <summary>
/// One rule in a <see cref="VirtualDate"/>'s due or omit list: a <see cref="TimePattern"/>, a cron string, an interval, some dates,
/// a recurrence, a sun event or a Temporal spec. Rules are immutable and thread-safe, and compare by value.
/// </summary>
public abstract record ScheduleRule
{
    private protected ScheduleRule()
    {
    }

    /// <summary>The rule's keys in a schedule file, with their text.</summary>
    internal abstract IEnumerable<(string Key, string Text)> Keys { get; }

    /// <summary>One more key, whose value is a list that may be long.</summary>
    internal virtual (string Key, IReadOnlyList<CalendarTime> Times)? TimeList => null;

    /// <summary>Whether the rule holds code of the user's, which no file can.</summary>
    internal virtual bool HasFunction => false;

    /// <summary>Whether the rule covers times that another rule could be due at, so that omitting it makes sense.</summary>
    internal virtual bool CanOmit => true;

    /// <summary>The rule in English, such as <c>at 09:30 on Monday to Friday</c>.</summary>
    public abstract string Describe();

    /// <summary>The rule as a schedule file has it, such as <c>day_of_week: sat,sun</c>. A long list of times is cut short.</summary>
    public sealed override string ToString()
    {
        var keys = TimeList is var (key, times) ? Keys.Append((key, $"[{string.Join(", ", RecurrenceWords.Some(times))}]")) : Keys;
        return string.Join(", ", keys.Select(pair => $"{pair.Item1}: {pair.Item2}")) is { Length: > 0 } text ? text : "{}";
    }

    /// <param name="zone">The entry's zone, for a rule without its own.</param>
    /// <param name="policy">The entry's policy, or null to leave it to the rule.</param>
    internal abstract Matcher Compile(Zone zone, DstPolicy? policy);
}
