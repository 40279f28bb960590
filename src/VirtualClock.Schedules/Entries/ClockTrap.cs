using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>What a change of the clocks does to a rule, from the least to the worst.</summary>
internal enum ClockHarm
{
    /// <summary>The rule fires several times an hour, and goes on at that pace.</summary>
    None,

    /// <summary>The rule fires several times an hour, and rests while the hour is repeated.</summary>
    Pause,

    /// <summary>A run is moved or takes the first of two passes, or an hourly rule has a run more or less on that day.</summary>
    Slight,

    LostOrDoubled,
}

/// <summary>A rule's first wall-clock time among those that a change of offset skips or repeats.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Span">The span that starts with the change.</param>
/// <param name="Reading">The wall-clock time.</param>
/// <param name="Firings">How often the rule fires for it.</param>
/// <param name="At">When it first fires for it or, if it does not, the end of the gap.</param>
internal readonly record struct ClockTrap(Matcher Rule, ZoneSpan Span, long Reading, int Firings, long At)
{
    public bool IsGap => Span.Offset > Span.Before;

    public ClockHarm Harm => Pace switch
    {
        > 1 => !IsGap && Firings == 1 ? ClockHarm.Pause : ClockHarm.None,
        0 when Firings != 1 => ClockHarm.LostOrDoubled,
        _ => ClockHarm.Slight,
    };

    /// <summary>The warning, without the entry's id in front; null if there is no harm.</summary>
    public EntryWarning? Warning => Harm switch
    {
        ClockHarm.None => null,
        ClockHarm.Pause => new("dst-pause", $"runs several times an hour, but rests for {TimeText.Span(new(Span.Before - Span.Offset))} "
            + $"in {Rule.Zone} when {OffsetChanges.Describe(Span)}", IsHarmless: true),
        ClockHarm.Slight => new("dst", Sentence),
        _ => new(IsGap ? "dst-lost" : "dst-doubled", $"{Sentence}, so the run is {(IsGap ? "lost" : "doubled")}"),
    };

    public string Time => Clock(Reading);

    /// <summary>What becomes of the time: <c>it fires at 03:00 instead</c>.</summary>
    public string Outcome => (IsGap, Firings) switch
    {
        (true, 0) => "that time is skipped",
        (true, _) => $"it fires at {Clock(Rule.Zone.ToLocal(At))} instead",
        (false, 1) => "it fires once, in the first pass",
        _ => "it fires in both passes",
    };

    private string Sentence => string.Create(
        CultureInfo.InvariantCulture, $"is due on {new DateTime(Reading):ddd yyyy-MM-dd} at {Time}, ")
        + $"in a daylight-saving {(IsGap ? "gap" : "overlap")} of {Rule.Zone}; {Outcome}";

    // How often it fires in the hour before the times in question and in the hour after them: never, once, or more.
    private int Pace
    {
        get
        {
            var repeated = Math.Max(Span.Before - Span.Offset, 0);
            return Math.Min(InHour(Span.Start - repeated - Tick.Hour), InHour(Span.Start + (IsGap ? 1 : repeated)));
        }
    }

    /// <summary>The traps of a rule at the changes in [from, to).</summary>
    public static IEnumerable<ClockTrap> In(Matcher rule, long from, long to)
    {
        foreach (var span in rule is WallMatcher or RecurrenceMatcher && !rule.Zone.IsFixed ? OffsetChanges.In(rule.Zone, from, to) : [])
        {
            if (InChange(rule, span) is var (reading, firings, at))
                yield return new ClockTrap(rule, span, reading, firings, at);
        }
    }

    /// <summary>Whether the time matters to an entry, which may have ended or may omit it.</summary>
    public bool Touches(CompiledEntry entry) => entry.InBounds(At) && (entry.Steps.Max > 0 || Judge.Match(entry.Obstacles, At) < 0);

    private static string Clock(long reading) => TimeText.Clock(new TimeOnly(reading % Tick.Day));

    // Where a missing time goes depends on the rule's dialect, so the rule is asked.
    private static (long Reading, int Firings, long At)? InChange(Matcher rule, ZoneSpan span)
    {
        if (rule is RecurrenceMatcher recurrence)
            return recurrence.InChange(span);
        if (((WallMatcher)rule).InChange(span) is not var (reading, firings))
            return null;
        var (isMoved, cursor) = (span.Offset > span.Before && firings > 0, default(Cursor));
        return (reading, firings, isMoved ? rule.Next(span.Start, Tick.End, ref cursor) : rule.Zone.ToUtc(reading));
    }

    private int InHour(long from)
    {
        var (count, to, cursor) = (0, Math.Min(from + Tick.Hour, Tick.End), default(Cursor));
        for (from = Math.Max(from, 0); count < 2 && from < to && (from = Rule.Next(from, to, ref cursor)) < to; from++)
            count++;
        return count;
    }
}
