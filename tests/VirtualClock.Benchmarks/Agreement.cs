namespace VirtualClock.Benchmarks;

/// <summary>A comparison means something only if both sides did the same work.</summary>
internal static class Agreement
{
    public static void Check<T>(T peer, T ours)
    {
        if (!EqualityComparer<T>.Default.Equals(peer, ours))
            throw new InvalidOperationException($"The two sides disagree: the peer gave {peer}, and we gave {ours}.");
    }
}
