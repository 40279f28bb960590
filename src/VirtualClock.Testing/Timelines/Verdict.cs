using Shouldly;

namespace VirtualClock.Testing;

/// <summary>How one expectation came out.</summary>
/// <param name="Failure">Null if it is met.</param>
/// <param name="Draw">Makes its part of the test's picture, if it has one.</param>
internal sealed record Verdict(ShouldAssertException? Failure, Func<Panel>? Draw)
{
    /// <summary>Throws the failures as one, if there are any. The last line, if given, ends its message.</summary>
    public static void Deliver(IEnumerable<Verdict> verdicts, string? lastLine)
    {
        var failures = verdicts.Select(verdict => verdict.Failure).OfType<ShouldAssertException>().ToList();
        if (failures is [var first, ..])
        {
            throw failures.Count == 1 && lastLine is null ? first : new ShouldAssertException(
                string.Join("\n\n", failures.Select(failure => failure.Message)) + lastLine,
                failures.Select(failure => failure.InnerException).FirstOrDefault(inner => inner is not null));
        }
    }

    /// <summary>This verdict, or if it is a pass, one with the other failure.</summary>
    public Verdict Or(ShouldAssertException? other) => Failure is null && other is not null ? this with { Failure = other } : this;
}
