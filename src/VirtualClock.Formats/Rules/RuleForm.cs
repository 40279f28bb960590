using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads and writes the items of <c>due</c> and <c>omit</c>. A rule without the first key of some kind is a pattern.</summary>
internal static class RuleForm
{
    public static bool HasKey(Member member) =>
        PatternForm.Keys.Find(member) is not null || RuleKinds.All.Any(kind => kind.Keys.Find(member) is not null);

    /// <summary>The rule, or null if its mistakes were logged.</summary>
    public static ScheduleRule? Read(Value value)
    {
        value = PatternForm.Unnest(value);
        if (value.Node is not MapNode map)
            throw value.Expected("rules", "write each as keys and values, as in { hour: 9 } or { cron: \"0 9 * * *\" }");
        return Array.FindAll(RuleKinds.All, kind => map.Find(kind.Name) is not null) switch
        {
            [] => PatternForm.Read(value, AdviseForPattern),
            [var kind] => kind.Read(new Fields(value, kind.Keys, member => Advise(member, kind))),
            var kinds => throw new FormatException(
                $"one rule cannot have both {kinds[0].Name} and {kinds[1].Name}; make them two items of the list, which then means either"),
        };
    }

    /// <exception cref="NotSupportedException">The rule holds a function.</exception>
    public static Node Write(ScheduleRule rule) => rule switch
    {
        { HasFunction: true } =>
            throw new NotSupportedException($"'{rule}' holds a predicate or function, which is code; list its values instead"),
        ScheduleSpec spec => new MapNode([new Member("temporal", SpecForm.Write(spec))]),
        { TimeList: var (key, times) } =>
            new MapNode([.. Scalars(rule), new Member(key, new ListNode([.. times.Select(time => Nodes.Text(time.ToString())!)]))]),
        _ => new MapNode([.. Scalars(rule)]),
    };

    private static IEnumerable<Member> Scalars(ScheduleRule rule) =>
        rule.Keys.Select(pair => new Member(pair.Key, Nodes.Inferred(pair.Text)!));

    private static string? AdviseForPattern(Member member) => member.Name switch
    {
        "at" or "time" => "a pattern gives its time as hour and minute",
        "weekday" => "write day_of_week, or add nth for one such day a month",
        "zone" or "timezone" => "did you mean 'location'?",
        "start" => "it needs rrule beside it; for the entry's first instant, write begin and line it up with id",
        _ when Array.Find(RuleKinds.All, kind => kind.Keys.Find(member) is not null) is { } kind => $"it needs {kind.Name} beside it",
        _ when EntryForm.Keys.Find(member) is not null => "it belongs to the entry, so line it up with id",
        _ => Spelling.Nearest(member.Key, [.. PatternForm.Keys.Keys, .. RuleKinds.All.Select(kind => kind.Name)]) is { } nearest
            ? $"did you mean '{nearest}'?"
            : null,
    };

    private static string? Advise(Member member, RuleKind kind) => member.Name switch
    {
        "hour" or "minute" or "second" or "time" when kind.Keys.Keys.Contains("at") => "give the time of day as at: 09:30",
        "dtstart" or "from" or "begin" when kind.Name == "rrule" => "did you mean 'start'?",
        "exdate" when kind.Name == "rrule" => "did you mean 'except'?",
        "rdate" when kind.Name == "rrule" => "list more times in a rule of their own, as in { times: [2026-03-04 09:30] }",
        "zone" or "timezone" or "location" => "set zone on the entry",
        _ => null,
    };
}
