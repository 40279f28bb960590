using System.Collections.Immutable;

namespace VirtualClock.Testing;

/// <summary>All that a sweep chooses for one run of the body.</summary>
/// <param name="Scripts">The inputs, in the order in which the body asks for them.</param>
internal sealed record Scenario(ImmutableArray<Script> Scripts)
{
    /// <summary>The diagram's time at which all streams are unsubscribed.</summary>
    public long? LeaveAt { get; init; }

    /// <summary>The number of the value inside whose OnNext all streams are unsubscribed.</summary>
    public int? LeaveInValue { get; init; }

    /// <summary>The seed that orders tasks; without one, the oldest goes first.</summary>
    public int? TaskOrder { get; init; }

    public int EventCount => Scripts.Sum(script => script.EventCount);

    /// <summary>Whether several sources send during Subscribe, so that the order of subscribing decides the order of events.</summary>
    public bool SendsTwiceInSubscribe => Scripts.Count(script => script.InSubscribe > 0) > 1;

    /// <summary>What shrinking lowers, the most important part first. It cannot fall for ever, so shrinking ends.</summary>
    public (int Events, int Oddities, Int128 Time, long Values) Size => (
        EventCount,
        (LeaveAt is null ? 0 : 1) + (LeaveInValue + 1 ?? 0) + (TaskOrder is null ? 0 : 1)
            + Scripts.Sum(script => script.InSubscribe + script.Steps.Count(step => step.Value == Step.Error)),
        Scripts.SelectMany(script => script.Times()).Aggregate((Int128)(LeaveAt ?? 0), (sum, time) => sum + time),
        Scripts.SelectMany(script => script.Steps).Sum(step => (long)Math.Max(step.Value, 0)));
}
