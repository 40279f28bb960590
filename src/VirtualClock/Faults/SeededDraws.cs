namespace VirtualClock;

/// <summary>The choices of every sweep: the same for one seed on each runtime and machine.</summary>
/// <remarks>SplitMix64, since the first draws of Random are alike for neighbouring seeds, and a race is often decided by those.</remarks>
internal sealed class SeededDraws(long seed)
{
    private ulong _state = (ulong)seed;

    /// <summary>A number of that many bits, up to 31.</summary>
    public int Bits(int count) => (int)(Next() >> (64 - count));

    /// <summary>A number from the lowest to the highest, both included.</summary>
    public long Between(long lowest, long highest) => lowest + (long)Math.BigMul(Next(), (ulong)(highest - lowest) + 1, out _);

    /// <summary>A number from zero up to the count, which is left out.</summary>
    public int Below(int count) => (int)Between(0, count - 1);

    private ulong Next()
    {
        var bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
