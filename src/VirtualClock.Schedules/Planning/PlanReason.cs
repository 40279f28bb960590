namespace VirtualClock.Schedules;

/// <summary>One reason why an occurrence starts when it does, or was rejected: as data and, from <see cref="ToString"/>, as text.</summary>
public sealed class PlanReason
{
    private readonly PlannedOccurrence _owner;
    private readonly Cause _cause;

    internal PlanReason(PlannedOccurrence owner, Cause cause) => (_owner, _cause) = (owner, cause);

    /// <summary>What happened.</summary>
    public PlanReasonKind Kind => _cause.Kind;

    /// <summary>The instant that it is about, with the entry's offset. Each <see cref="PlanReasonKind"/> says which that is.</summary>
    public DateTimeOffset Time => Entry.ResolvedZone.At(_cause.Time);

    /// <summary>The id of the dependency, or of the entry in the way; else null.</summary>
    public string? OtherId => _cause.OtherId;

    /// <summary>The flag that had no room. Null if the conflict is between entries without flags, or this is no conflict.</summary>
    public string? Flag => _cause.Subject as string;

    /// <summary>The omit rule that matched, if any.</summary>
    public ScheduleRule? Rule => _cause.Subject as ScheduleRule;

    private VirtualDate Entry => _owner.Entry;

    // On the occurrence's own day, the time of day says enough.
    private string When => _owner.Occurrence.At is var at && at.Date == Time.Date && at.Offset == Time.Offset
        ? TimeText.Clock(TimeOnly.FromTimeSpan(Time.TimeOfDay))
        : TimeText.Readable(Time);

    /// <summary>The reason in English, such as <c>'room' is taken by all-hands until 10:00</c>.</summary>
    public override string ToString() => Kind switch
    {
        PlanReasonKind.Shifted when Rule is not null => $"shifted from {When}, which is omitted by {Rule}",
        PlanReasonKind.Shifted => $"shifted from {When} by {(Entry.On is { Offset.Ticks: not 0 } on ? $"on: {on}" : "jitter")}",
        PlanReasonKind.Staggered =>
            $"copy {English.Number(_owner.Copy + 1)} of {English.Number(Entry.Parallel)}, {TimeText.Span(Entry.Stagger!.Value)} apart",
        PlanReasonKind.Dependency => $"depends on {OtherId}, which finishes at {When}",
        PlanReasonKind.Conflict => Conflict(),
        PlanReasonKind.Omitted => $"{When} is omitted by {Rule}",
        PlanReasonKind.OutOfBounds => $"{When} is {Explanation.OutOfBounds(Entry, _cause.Time)}",
        PlanReasonKind.Moved => $"moved by {TimeText.Span(new TimeSpan(_owner.Decision.Start - _cause.Time))} from {When}",
        PlanReasonKind.DependencyMissing => $"depends on {OtherId}, which is not due that day or earlier in the window",
        PlanReasonKind.DependencyRejected => $"depends on the {OtherId} due at {When}, which was rejected",
        PlanReasonKind.Fixed => "it is fixed, so it cannot move",
        PlanReasonKind.MaxShifts => OutOfSteps($"max_shifts is {English.Number(Entry.MaxShifts)}"),
        PlanReasonKind.MaxShift => OutOfSteps($"max_shift is {TimeText.Span(Entry.MaxShift ?? TimeSpan.MaxValue)}"),
        PlanReasonKind.End => $"no start fits by the entry's end, {When}",
        PlanReasonKind.Deadline => $"it cannot finish by its deadline, {When}",
        _ => $"it cannot finish by the end of the plan, {When}",
    };

    private string OutOfSteps(string limit) => $"no start fits by {When} ({limit}, in steps of {StartSearch.StepOf(Entry)})";

    private string Conflict() => (Flag, _cause.Running) switch
    {
        (null, 1) => $"{OtherId} runs until {When}, and entries without flags compete",
        (null, _) => $"{English.Number(_cause.Running)} entries without flags are running, among them {OtherId} until {When}",
        (_, 1) => $"'{Flag}' is taken by {OtherId} until {When}",
        _ => $"'{Flag}' is full with {English.Number(_cause.Running)} running, among them {OtherId} until {When}",
    };
}
