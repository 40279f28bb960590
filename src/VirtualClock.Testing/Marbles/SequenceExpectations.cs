using System.Runtime.CompilerServices;

namespace VirtualClock.Testing;

/// <summary>Compares a recorded stream with an async sequence.</summary>
/// <remarks>It is an extension, so that a type which is an observable too is still compared as an observable.</remarks>
public static class SequenceExpectations
{
    /// <summary>The stream should do exactly what an async sequence does when that is pulled as fast as its values come.</summary>
    /// <param name="expectation">The stream under test.</param>
    /// <param name="other">The sequence that sets the standard.</param>
    /// <param name="comparer">Replaces the comparison of values.</param>
    /// <param name="expression">Filled in by the compiler, to name the sequence in a failure.</param>
    public static void ToEqual<T>(
        this StreamExpectation<T> expectation,
        IAsyncEnumerable<T> other,
        IEqualityComparer<T>? comparer = null,
        [CallerArgumentExpression(nameof(other))] string? expression = null)
    {
        ArgumentNullException.ThrowIfNull(expectation);
        ArgumentNullException.ThrowIfNull(other);
        expectation.ToEqual(expectation.Pull(other), comparer, expression);
    }
}
