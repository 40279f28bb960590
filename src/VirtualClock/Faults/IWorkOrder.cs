namespace VirtualClock;

/// <summary>Takes over part of a <see cref="FaultInjector"/>'s job, for a sweep that must not shuffle timers.</summary>
/// <remarks>It is called under the timeline's lock.</remarks>
internal interface IWorkOrder
{
    /// <summary>Whether the seed still chooses among tasks. If not, the oldest goes first.</summary>
    bool ShufflesTasks { get; }

    /// <summary>Whether the story is to name each timer, which costs more than firing it.</summary>
    bool NamesTimers { get; }

    /// <summary>The place of new work among that of its instant.</summary>
    uint NextRank();

    /// <summary>Is told how long the new work waits.</summary>
    void NoteWait(long wait, bool repeats);
}
