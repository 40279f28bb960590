using System.Globalization;
using CsCheck;

namespace VirtualClock;

/// <summary>Runs a property on the same samples every time. CsCheck's own seed fixes only the first sample.</summary>
internal static class Seeded
{
    // VIRTUALCLOCK_SAMPLES=100 tries a hundred times as many.
    private static readonly int Factor =
        int.Parse(Environment.GetEnvironmentVariable("VIRTUALCLOCK_SAMPLES") ?? "1", CultureInfo.InvariantCulture);

    public static void Holds<T>(this Gen<T> generator, int count, Action<T> property)
    {
        var random = new PCG(1, 2026);
        for (var i = 0; i < count * Factor; i++)
        {
            var sample = generator.Generate(random, null, out _);
            try
            {
                property(sample);
            }
            catch (Exception failure)
            {
                throw new ShouldAssertException($"sample {i} fails: {sample}\n{failure.Message}", failure);
            }
        }
    }
}
