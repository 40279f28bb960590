namespace VirtualClock.Schedules;

/// <summary>
/// One rule in a <see cref="VirtualDate"/>'s due or omit list: a <see cref="TimePattern"/>, a cron string, an interval, some dates,
/// a sun event or a Temporal spec. Rules are immutable and thread-safe, and compare by value.
/// </summary>
public abstract record ScheduleRule
{
    private protected ScheduleRule()
    {
    }

    /// <summary>The rule's keys in a schedule file, with their text.</summary>
    internal abstract IEnumerable<(string Key, string Text)> Keys { get; }

    /// <summary>Whether the rule holds code of the user's, which no file can.</summary>
    internal virtual bool HasFunction => false;

    /// <summary>Whether the rule covers times that another rule could be due at, so that omitting it makes sense.</summary>
    internal virtual bool CanOmit => true;

    /// <summary>The rule in English, such as <c>at 09:30 on Monday to Friday</c>.</summary>
    public abstract string Describe();

    /// <summary>The rule as a schedule file has it, such as <c>day_of_week: sat,sun</c>.</summary>
    public sealed override string ToString() =>
        string.Join(", ", Keys.Select(pair => $"{pair.Key}: {pair.Text}")) is { Length: > 0 } text ? text : "{}";

    /// <param name="zone">The entry's zone, for a rule without its own.</param>
    /// <param name="policy">The entry's policy, or null to leave it to the rule.</param>
    internal abstract Matcher Compile(Zone zone, DstPolicy? policy);
}
