using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads and writes the items of <c>due</c> and <c>omit</c>.</summary>
internal static class RuleForm
{
    public static bool HasKey(Member member) => PatternForm.Keys.Find(member) is not null;

    public static ScheduleRule? Read(Value value)
    {
        value = PatternForm.Unnest(value);
        if (value.Node is not MapNode)
            throw value.Expected("rules", "write each as keys and values, as in { hour: 9 }");
        return PatternForm.Read(value);
    }

    /// <exception cref="NotSupportedException">The rule holds a function.</exception>
    public static Node Write(ScheduleRule rule) => rule.HasFunction
        ? throw new NotSupportedException($"'{rule}' holds a predicate or function, which is code; list its values instead")
        : new MapNode([.. rule.Keys.Select(pair => new Member(pair.Key, Nodes.Inferred(pair.Text)!))]);
}
