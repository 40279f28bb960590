namespace VirtualClock.Schedules;

/// <summary>The delay of each due time. The hash is part of what a saved schedule means, so it must never change.</summary>
internal readonly struct Jitter(CompiledEntry entry)
{
    private readonly DueTimes _dues = new(entry);

    // FNV-1a over UTF-16 code units; string.GetHashCode differs between processes.
    private readonly ulong _seed =
        (entry.Source.JitterSeed ?? entry.Source.Id).Aggregate(0xCBF2_9CE4_8422_2325, (hash, unit) => (hash ^ unit) * 0x100_0000_01B3);

    /// <summary>The delay in ticks: whole milliseconds if there is room for them. An instant that is no due time has none.</summary>
    public long Of(long due)
    {
        if (entry.Jitter == 0 || _dues.Next(due, due + 1) != due)
            return 0;
        var room = Math.Min(_dues.Next(due + 1, due + entry.Jitter) - due, entry.Jitter);
        var delay = (long)Math.BigMul(Mix(_seed ^ Mix((ulong)due)), (ulong)room, out _);
        return room > TimeSpan.TicksPerMillisecond ? delay - delay % TimeSpan.TicksPerMillisecond : delay;
    }

    // The finalizer of SplitMix64.
    private static ulong Mix(ulong value)
    {
        value = (value ^ value >> 30) * 0xBF58_476D_1CE4_E5B9;
        value = (value ^ value >> 27) * 0x94D0_49BB_1331_11EB;
        return value ^ value >> 31;
    }
}
