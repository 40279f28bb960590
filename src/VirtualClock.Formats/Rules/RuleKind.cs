using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>One kind of rule in a file: its keys, of which the first tells the kind, and how they make a rule.</summary>
internal sealed class RuleKind(string[] keys, Func<Fields, ScheduleRule?> read)
{
    public string Name => Keys.Keys[0];

    public KeySet Keys { get; } = new($"a rule with {keys[0]}", keys);

    public ScheduleRule? Read(Fields fields) => read(fields);
}
