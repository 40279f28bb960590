using System.Globalization;
using System.Runtime.CompilerServices;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>Counts the steps of one advance against the budget, and learns from the last of them which work is the busiest.</summary>
/// <param name="budget">The steps allowed.</param>
/// <param name="perInstant">Whether the count starts again when time moves, as it may for an advance with a target.</param>
internal struct StepCounter(long budget, bool perInstant)
{
    private const int Sampled = 1000;

    private long _budget = budget;
    private long _left = budget;
    private long _leftWhenTimeMoved = budget;
    private long _latestDue = long.MinValue;
    private Dictionary<string, int>? _tally;

    public readonly bool IsExhausted => _left < 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TrySpend(long due)
    {
        if (due > _latestDue)
        {
            _latestDue = due;
            if (perInstant)
                (_left, _tally) = (_budget, null);
            else
                _leftWhenTimeMoved = _left;
        }
        return --_left >= 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Note(WorkItem item)
    {
        if (_left < Sampled && _left <= _budget / 2)
            _tally = Tally(_tally ?? [], item.Name);
    }

    /// <summary>Lowers the budget, so that only a few steps are left, to learn which work is the busiest.</summary>
    public void CutShort()
    {
        var cut = Math.Max(_left - Sampled / 10, 0);
        (_budget, _left, _leftWhenTimeMoved) = (_budget - cut, _left - cut, _leftWhenTimeMoved - cut);
    }

    public readonly StepBudgetExceededException Failure(VirtualTimeClock clock, string advice)
    {
        var (name, count) = _tally!.MaxBy(pair => pair.Value);
        var sampled = _tally!.Values.Sum();
        var stuck = perInstant || _leftWhenTimeMoved >= sampled;
        var what = stuck ? "Time stands still" : "The work does not end";
        var fix = stuck ? "Give that work a delay above zero or a way to end" : advice;
        return new StepBudgetExceededException(
            string.Create(
                CultureInfo.InvariantCulture,
                $"{what}: the clock ran {_budget:N0} steps and stopped at {TimeText.Readable(clock.ZonedNow)} " +
                $"({TimeText.Span(clock.Elapsed)} elapsed). The busiest work is {name} ({count:N0} of the last {sampled:N0} steps). " +
                $"{fix}; if it does end, raise StepBudget.{Origin(clock, name)}"),
            name);
    }

    private static string Origin(VirtualTimeClock clock, string name) =>
        clock.Pending.FirstOrDefault(work => work.Name == name)?.Origin is [_, ..] origin ? $" It is set in {origin.Split('\n')[0]}." : "";

    private static Dictionary<string, int> Tally(Dictionary<string, int> tally, string name)
    {
        tally[name] = tally.GetValueOrDefault(name) + 1;
        return tally;
    }
}
