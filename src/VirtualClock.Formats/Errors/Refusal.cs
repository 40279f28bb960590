namespace VirtualClock.Formats;

/// <summary>Why a file gave no entries. Among many files, only mistakes are a failure.</summary>
internal enum Refusal
{
    Mistakes,

    /// <summary>It has no schedule, as most workflows and manifests have none.</summary>
    Unscheduled,

    /// <summary>It is in a format that is not read, or its schedule is kept elsewhere.</summary>
    Unread,
}
