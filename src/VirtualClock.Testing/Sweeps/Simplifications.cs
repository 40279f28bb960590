namespace VirtualClock.Testing;

/// <summary>Lists the scenarios that are a step simpler than a given one, the boldest first.</summary>
internal sealed class Simplifications(Scenario scenario, long frame)
{
    public const int KindCount = 5;

    private IEnumerable<(int Index, Script Script)> Scripts => scenario.Scripts.Select((script, index) => (index, script));

    /// <summary>Those of one kind, which is a number below <see cref="KindCount"/>.</summary>
    public IEnumerable<Scenario> OfKind(int kind) => (kind switch
    {
        0 => WithFewerOddities(),
        1 => WithFewerEvents(),
        2 => WithEarlierValues(),
        3 => WithManyShorterGaps(),
        _ => WithLessTime(),
    }).Where(simpler => simpler.Scripts.All(script => script.IsWithinLimits));

    // Everything, then half of it, and so on down to a frame, so that a long gap takes few steps. A part of a frame goes at once.
    private IEnumerable<long> Cuts(long span)
    {
        if (span > frame && span % frame != 0)
            yield return span % frame;
        if (span > 0)
            yield return span;
        if (span > 2 * frame)
            yield return span - frame;
        for (var frames = (span - 1) / frame; frames > 0; frames /= 2)
            yield return (frames + 1) / 2 * frame;
    }

    private static Script WithTimes(Script script, Func<long, long> retime)
    {
        var times = Array.ConvertAll(script.Times(), time => retime(time));
        return script with { Steps = [.. script.Steps.Select((step, i) => step with { Gap = times[i] - (i == 0 ? 0 : times[i - 1]) })] };
    }

    private static Script WithSteps(Script script, Func<Step, Step> change) => script with { Steps = [.. script.Steps.Select(change)] };

    private static Script WithGap(Script script, int index, long change) => index >= script.Steps.Length ? script : script with
    {
        Steps = script.Steps.SetItem(index, script.Steps[index] with { Gap = script.Steps[index].Gap + change }),
    };

    private Scenario With(int index, Script script) => scenario with { Scripts = scenario.Scripts.SetItem(index, script) };

    private Scenario WithEach(Func<Script, Script> change) => scenario with { Scripts = [.. scenario.Scripts.Select(change)] };

    private IEnumerable<Scenario> WithFewerOddities()
    {
        if (scenario.TaskOrder is not null)
            yield return scenario with { TaskOrder = null };
        if (scenario.LeaveAt is not null || scenario.LeaveInValue is not null)
            yield return scenario with { LeaveAt = null, LeaveInValue = null };
        for (var count = 1; count < scenario.LeaveInValue; count++)
            yield return scenario with { LeaveInValue = count };
        foreach (var (index, script) in Scripts)
        {
            for (var count = 0; count < script.InSubscribe; count++)
                yield return With(index, script with { InSubscribe = count });
            if (script.Steps is [.., { Value: Step.Error }])
                yield return With(index, WithSteps(script, step => step.IsEnd ? step with { Value = Step.Completion } : step));
        }
    }

    private IEnumerable<Scenario> WithFewerEvents()
    {
        foreach (var (index, script) in Scripts.Where(each => each.Script.EventCount > 0))
        {
            // Where selectors make the sources, the later ones move up.
            if (scenario.Scripts.Length > 1)
                yield return scenario with { Scripts = scenario.Scripts.RemoveAt(index) };
            for (var count = script.Steps.Length - script.Limits.MinLength; count > 0; count = count > 4 ? (count + 1) / 2 : count - 1)
            {
                for (var first = 0; first + count <= script.Steps.Length; first += count > 4 ? count / 2 : 1)
                {
                    foreach (var fewer in Without(index, first, count))
                        yield return fewer;
                }
            }
        }
    }

    private IEnumerable<Scenario> Without(int index, int first, int count)
    {
        var script = scenario.Scripts[index];
        var time = script.Steps.Skip(first).Take(count).Sum(step => step.Gap);
        var closedUp = script with
        {
            Steps = script.Steps.RemoveRange(first, count),
            InSubscribe = script.InSubscribe - Math.Clamp(script.InSubscribe - first, 0, count),
        };
        yield return With(index, closedUp);
        if (time > 0 && first < closedUp.Steps.Length)
            yield return With(index, WithGap(closedUp, first, time));
        if (scenario.LeaveInValue > count)
            yield return With(index, closedUp) with { LeaveInValue = scenario.LeaveInValue - count };
    }

    private IEnumerable<Scenario> WithManyShorterGaps()
    {
        foreach (var (index, script) in Scripts.Where(each => each.Script.EventCount > 2))
        {
            var gaps = script.Steps.Select(step => step.Gap).Distinct().Order().ToList();
            foreach (var longest in gaps.SkipLast(1).Take(4))
                yield return With(index, WithSteps(script, step => step with { Gap = Math.Min(step.Gap, longest) }));
            for (var count = script.Steps.Length / 2; count > 1; count /= 2)
            {
                // A long source loses its gaps a stretch at a time.
                for (var first = 0; first < script.Steps.Length; first += count)
                {
                    var steps = script.Steps.Select((step, i) => i >= first && i < first + count ? step with { Gap = 0 } : step);
                    if (script.Steps.Skip(first).Take(count).Any(step => step.Gap > 0))
                        yield return With(index, script with { Steps = [.. steps] });
                }
            }
        }
    }

    private IEnumerable<Scenario> WithLessTime()
    {
        // Time is taken out of all sources at once, which keeps their events in step.
        var instants = scenario.Scripts.Where(script => script.EventCount > 0).SelectMany(script => script.Times())
            .Append(scenario.LeaveAt ?? 0).Append(0).Distinct().Order().ToList();
        foreach (var (previous, instant) in instants.Zip(instants.Skip(1)))
        {
            foreach (var cut in Cuts(instant - previous))
            {
                long Retime(long time) => time >= instant ? time - cut : time;
                yield return WithEach(script => script.EventCount > 0 ? WithTimes(script, Retime) : script) with
                {
                    LeaveAt = scenario.LeaveAt is { } time ? Retime(time) : null,
                };
            }
        }
        foreach (var cut in Cuts(scenario.LeaveAt ?? 0))
            yield return scenario with { LeaveAt = scenario.LeaveAt - cut };
        foreach (var simpler in Scripts.SelectMany(each => WithShorterGap(each.Index, each.Script)))
            yield return simpler;
    }

    private IEnumerable<Scenario> WithShorterGap(int index, Script script)
    {
        foreach (var (i, gap) in script.Steps.Select((step, i) => (i, step.Gap)))
        {
            foreach (var cut in Cuts(gap - script.Limits.ShortestGap))
            {
                yield return With(index, WithGap(script, i, -cut));
                if (i + 1 < script.Steps.Length)
                    yield return With(index, WithGap(WithGap(script, i, -cut), i + 1, cut));

                // A span takes the gaps along that lie around it.
                Step Follow(Step step) => step.Gap >= Math.Max(gap - frame, cut) ? step with { Gap = step.Gap - cut } : step;
                if (script.Limits.Kind == InputKind.Time)
                    yield return WithEach(each => WithSteps(each, Follow));
            }
        }
    }

    private IEnumerable<Scenario> WithEarlierValues()
    {
        static IEnumerable<int> Before(int value) => Enumerable.Range(0, Math.Min(value, 8)).Union([value / 2, value - 1]);
        foreach (var (index, script) in Scripts)
        {
            foreach (var (i, step) in script.Steps.Select((step, i) => (i, step)).Where(each => each.step.Value > 0))
            {
                foreach (var value in Before(step.Value))
                {
                    yield return With(index, WithSteps(script, each => each.Value == step.Value ? each with { Value = value } : each));
                    yield return With(index, script with { Steps = script.Steps.SetItem(i, step with { Value = value }) });
                    yield return With(index, WithSteps(script, each => each.Value == step.Value ? each with { Value = value }
                        : each.Value == value ? each with { Value = step.Value }
                        : each));
                }
            }
        }
    }
}
