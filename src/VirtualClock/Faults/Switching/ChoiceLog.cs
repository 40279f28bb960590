using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>What a sweep needs to know of the choices that one clock has made.</summary>
internal sealed class ChoiceLog
{
    private const int MostKept = 2000;

    private ConditionalWeakTable<WorkItem, StrongBox<long>>? _timerNumbers;
    private long _timers;

    /// <summary>Counts turns, choices and timers. It tells how much work a run was, and where in it something happened.</summary>
    public long Progress { get; set; }

    public int Choices { get; private set; }

    /// <summary>The departures from the usual order, unless there were too many to keep.</summary>
    public List<TaskSwitch>? Switches { get; private set; } = [];

    /// <summary>The <see cref="Progress"/> at each of those.</summary>
    public List<long> Moments { get; } = [];

    /// <summary>If it is set, it gets the switches that could have been made after the last that was.</summary>
    public List<(TaskSwitch Switch, bool IsMinor)>? Untried { get; set; }

    /// <summary>A hash of all choices, and of the order of timers after <see cref="FollowTimers"/>.</summary>
    public long Fingerprint { get; private set; }

    public void FollowTimers() => _timerNumbers = [];

    public void NoteArmed(WorkItem timer) => _timerNumbers?.GetOrCreateValue(timer).Value = ++_timers;

    public void NoteFired(WorkItem timer)
    {
        Progress++;
        if (_timerNumbers is not null)
            Mix(-_timerNumbers.GetOrCreateValue(timer).Value);
    }

    public void NoteChoice(in Choice choice, Piece next, bool isMinor)
    {
        (Progress, Choices) = (Progress + 1, Math.Min(Choices + 1, 1_000_000));
        Mix(next.Strand!.Number);
        if (next != choice.Usual)
        {
            Untried?.Clear();
            Switches = Switches?.Count < MostKept ? Switches : null;
            Switches?.Add(choice.SwitchTo(next));
            if (Switches is not null)
                Moments.Add(Progress);
        }
        else if (Untried is { Count: < MostKept })
        {
            foreach (var other in choice.Offered)
            {
                if (other != next)
                    Untried.Add((choice.SwitchTo(other), isMinor));
            }
        }
    }

    private void Mix(long value) => Fingerprint = unchecked((long.RotateLeft(Fingerprint, 23) ^ value) * 0x2545F4914F6CDD1D + 1);
}
