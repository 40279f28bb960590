namespace VirtualClock.Quartz;

/// <summary>The missed policies as stored misfire instructions. The numbers are those of the like instructions of a cron trigger.</summary>
internal static class MisfireCodes
{
    public static int Of(MissedOccurrences missed) => missed switch
    {
        MissedOccurrences.All => -1,
        MissedOccurrences.Latest => 1,
        MissedOccurrences.None => 2,
        _ => throw new ArgumentOutOfRangeException(nameof(missed), missed, "Write All, Latest or None."),
    };

    // 0 is Quartz's "smart policy", under which a cron trigger fires once.
    public static MissedOccurrences? Read(int code) =>
        code switch { -1 => MissedOccurrences.All, 0 or 1 => MissedOccurrences.Latest, 2 => MissedOccurrences.None, _ => null };
}
