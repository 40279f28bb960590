using System.Collections.Immutable;

namespace VirtualClock.Testing;

/// <summary>Draws the inputs of each run from one seed, and learns from earlier runs which spans matter to the body.</summary>
internal sealed class ScenarioGenerator(int seed, FrameScale frame)
{
    private const int MostSpans = 16;
    private const int WaitsFromOneRun = 4;
    private const int MostTicksInGap = 1000;
    private const long LongestSpan = 400 * TimeSpan.TicksPerDay;

    // For a body that compares timestamps with a span that it never shows.
    private static readonly int[] RoundFrameCounts = [4, 5, 10, 20, 30, 50, 60, 100, 200, 250, 300, 500, 1000, 2000, 5000];

    private readonly SeededDraws _draws = new(seed);
    private readonly List<long> _namedSpans = [];
    private readonly List<long> _waits = [];
    private readonly List<Script> _drawnTimes = [];
    private readonly List<long> _spansOfRun = [];
    private List<InputLimits> _timesAskedFor = [];
    private long _shortestPeriod = LongestSpan;
    private int _runs;
    private bool _hasContract;

    private enum Pace
    {
        Mixed,
        Dense,
        BelowSpan,
    }

    /// <summary>The most values in a source, where its own limits allow so few.</summary>
    public int MostValues { get; set; } = int.MaxValue;

    /// <summary>Begins a run, with the choices that must be made before the body. Its scripts come from <see cref="Draw"/>.</summary>
    public Scenario Begin()
    {
        // The body may ask for a span after the source whose gaps should lie around it.
        _drawnTimes.Clear();
        _drawnTimes.AddRange(_timesAskedFor.Select(DrawTime));
        _spansOfRun.Clear();
        _spansOfRun.AddRange(_drawnTimes.Select(time => time.Steps[0].Gap).Where(span => span > 0));

        var leaving = _hasContract ? _draws.Below(10) : -1;
        return new Scenario([])
        {
            LeaveAt = leaving is >= 0 and < 3
                ? Enumerable.Range(0, 1 + _draws.Below(4)).Sum(_ => DrawGap(Pace.Mixed, 0, DrawSpan()))
                : null,
            LeaveInValue = leaving is 3 or 4 ? 1 + _draws.Below(1 + _draws.Below(5)) : null,
            TaskOrder = ++_runs % 4 == 0 ? null : _draws.Bits(20),
        };
    }

    public Script Draw(InputLimits limits)
    {
        if (limits.Kind != InputKind.Time)
            return DrawSource(limits);
        var index = _drawnTimes.FindIndex(time => time.Limits == limits);
        if (index < 0)
            return DrawTime(limits);
        var drawn = _drawnTimes[index];
        _drawnTimes.RemoveAt(index);
        return drawn;
    }

    /// <summary>Notes a span that the body has named with <c>m.Time</c>.</summary>
    public void NoteSpan(long span)
    {
        if (span is > 0 and <= LongestSpan && _namedSpans.Count < MostSpans && !_namedSpans.Contains(span))
            _namedSpans.Add(span);
    }

    public void LearnFrom(Trial trial)
    {
        _hasContract |= trial.HasContract;
        _timesAskedFor = [.. trial.Inputs.Select(input => input.Script.Limits).Where(limits => limits.Kind == InputKind.Time)];
        _shortestPeriod = Math.Min(_shortestPeriod, trial.Timers.ShortestPeriod);

        // Only the latest are kept, so a wait that each run has soon outnumbers those that one input caused.
        _waits.AddRange(trial.Timers.Waits.Where(wait => wait <= LongestSpan).Take(WaitsFromOneRun));
        _waits.RemoveRange(0, Math.Max(_waits.Count - MostSpans, 0));
    }

    private bool OneIn(int count) => _draws.Below(count) == 0;

    private long Pick(List<long> spans) => spans[_draws.Below(spans.Count)];

    private Script DrawTime(InputLimits limits)
    {
        var gap = _draws.Below(8) switch
        {
            0 => limits.ShortestGap,
            1 => limits.LongestGap,
            _ => Math.Max(_draws.Between(limits.ShortestGap, limits.LongestGap) / frame.Ticks * frame.Ticks, limits.ShortestGap),
        };
        return new Script(limits, [new Step(gap, Step.Completion)]);
    }

    private Script DrawSource(InputLimits limits)
    {
        var room = Math.Max(Math.Min(limits.MaxLength, MostValues) - limits.MinLength, 0);
        var length = limits.MinLength + _draws.Below(1 + Math.Min(room, _draws.Below(10) switch { < 6 => 4, < 9 => 8, _ => room }));
        int? end = _draws.Below(10) switch
        {
            < 3 when !limits.MustComplete => null,
            < 6 when limits.MayFail => Step.Error,
            _ => Step.Completion,
        };
        var count = length + (end is null ? 0 : 1);
        var inSubscribe = !limits.MaySendInSubscribe || count == 0 || !OneIn(5) ? 0 : OneIn(3) ? count : 1 + _draws.Below(count);

        var (pace, span) = (_draws.Below(6) switch { 0 => Pace.Dense, 1 => Pace.BelowSpan, _ => Pace.Mixed }, DrawSpan());
        var (steps, now) = (ImmutableArray.CreateBuilder<Step>(count), 0L);
        for (var i = 0; i < count; i++)
        {
            var gap = i < inSubscribe ? 0 : OnFrame(Math.Min(DrawGap(pace, now, OneIn(3) ? DrawSpan() : span), limits.LongestGap));
            gap = now + gap > Mark.MaxTime / 8 ? 0 : gap;
            now += gap;
            steps.Add(new Step(gap, i < length ? _draws.Below(limits.ValueCount) : end!.Value));
        }
        return new Script(limits, steps.MoveToImmutable(), inSubscribe);
    }

    private long DrawSpan() =>
        _spansOfRun.Count > 0 && !OneIn(3) ? Pick(_spansOfRun)
        : _namedSpans.Count > 0 && (_waits.Count == 0 || OneIn(2)) ? Pick(_namedSpans)
        : _waits.Count > 0 ? Pick(_waits)
        : frame.Ticks * RoundFrameCounts[_draws.Below(frame.IsCalendar ? 4 : RoundFrameCounts.Length)];

    private long DrawGap(Pace pace, long now, long span)
    {
        var aside = frame.Ticks * _draws.Between(-1, 1);
        var gap = (pace, _draws.Below(20)) switch
        {
            (Pace.Dense, var draw) => frame.Ticks * (draw % 2),
            (Pace.BelowSpan, < 10) => span - frame.Ticks,
            (Pace.BelowSpan, _) or (_, 19) => _draws.Between(0, span) / frame.Ticks * frame.Ticks,
            (_, < 4) => 0,
            (_, < 9) => frame.Ticks * _draws.Between(1, 3),
            (_, < 15) => span + aside,
            (_, < 18) => span - now % span + aside,
            _ => 2 * span + aside,
        };

        // The clock must not spend the sweep on the ticks of a fast timer while it waits out a slow one.
        return OnFrame(Math.Clamp(gap, 0, Math.Min(_shortestPeriod * MostTicksInGap, 3 * LongestSpan)));
    }

    private long OnFrame(long gap) => frame.IsCalendar ? gap / frame.Ticks * frame.Ticks : gap;
}
