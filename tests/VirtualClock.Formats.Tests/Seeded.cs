using CsCheck;

namespace VirtualClock.Formats.Tests;

internal static class Seeded
{
    /// <summary>Checks the same values on every run. CsCheck's own seed fixes only the first one.</summary>
    public static void ForSeeded<T>(this Gen<T> values, int count, Action<T> check)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count; i++)
            check(values.Generate(random, null, out _));
    }
}
