using System.Collections.Immutable;
using System.Text;

namespace VirtualClock.Testing;

/// <summary>Which of the body's calls asked for an input.</summary>
internal enum InputKind
{
    Cold,
    Hot,
    Time,
}

/// <summary>What one call of AnyCold, AnyHot or AnyTime allows. Gaps are in a diagram's time.</summary>
internal sealed record InputLimits(InputKind Kind, int ValueCount, long ShortestGap, long LongestGap)
{
    public int MinLength { get; init; }

    public int MaxLength { get; init; }

    public bool MayFail { get; init; }

    public bool MustComplete { get; init; }

    public bool MaySendInSubscribe { get; init; }

    public Script Simplest => new(
        this, [.. Enumerable.Repeat(new Step(0, 0), MinLength), .. MustComplete ? [new Step(ShortestGap, Step.Completion)] : (Step[])[]]);
}

/// <summary>One event of a generated source.</summary>
/// <param name="Gap">The time since the previous one.</param>
/// <param name="Value">An index into the source's values, or one of the two ends.</param>
internal readonly record struct Step(long Gap, int Value)
{
    public const int Completion = -1;
    public const int Error = -2;

    public bool IsEnd => Value < 0;
}

/// <summary>One generated input: a source's events, or a span, which is a lone completion as in <c>m.Time("--|")</c>.</summary>
/// <param name="Limits">What the body allows.</param>
/// <param name="Steps">The events.</param>
/// <param name="InSubscribe">How many of the first are sent during Subscribe. They have no gaps.</param>
internal sealed record Script(InputLimits Limits, ImmutableArray<Step> Steps, int InSubscribe = 0)
{
    public int EventCount => Limits.Kind == InputKind.Time ? 0 : Steps.Length;

    public bool IsWithinLimits => Steps.Count(step => !step.IsEnd) is var length && length >= Limits.MinLength && length <= Limits.MaxLength
        && (!Limits.MustComplete || Steps is [.., { Value: Step.Completion }])
        && (Limits.MayFail || Steps is not [.., { Value: Step.Error }])
        && (InSubscribe == 0 || (Limits.MaySendInSubscribe && Steps.Take(InSubscribe).All(step => step.Gap == 0)))
        && Steps.All(step => step.Gap >= Limits.ShortestGap && step.Gap <= Limits.LongestGap && step.Value < Limits.ValueCount);

    /// <summary>The time of each step.</summary>
    public long[] Times()
    {
        var times = new long[Steps.Length];
        for (var i = 0; i < times.Length; i++)
            times[i] = Steps[i].Gap + (i == 0 ? 0 : times[i - 1]);
        return times;
    }

    /// <param name="symbolOf">Gives the symbol of a value's index.</param>
    public List<Mark> Marks(Func<int, Rune> symbolOf) =>
    [
        .. Times().Select((time, i) => new Mark(time, Steps[i].Value switch
        {
            Step.Completion => Mark.Completion,
            Step.Error => Mark.Error,
            var value => symbolOf(value),
        })),
    ];

    /// <summary>The diagram that reads back to these events.</summary>
    public string Print(Func<int, Rune> symbolOf, FrameScale frame)
    {
        var marks = Marks(symbolOf);
        var inSubscribe = string.Concat(marks.Take(InSubscribe).Select(mark => mark.Symbol));
        if (InSubscribe > 0)
            marks = [new Mark(0, Mark.Subscribe), .. marks.Skip(InSubscribe)];
        return inSubscribe + DiagramPrinter.Write(marks, frame);
    }
}
