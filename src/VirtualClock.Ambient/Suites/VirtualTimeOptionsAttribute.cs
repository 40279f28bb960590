namespace VirtualClock;

/// <summary>The options of <c>[VirtualTime]</c>. Each test framework's package has that attribute.</summary>
/// <remarks>It goes on an assembly, a class or a method. The nearest one wins, with all its options.</remarks>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Method)]
public abstract class VirtualTimeOptionsAttribute : Attribute
{
    private protected VirtualTimeOptionsAttribute()
    {
    }

    /// <summary>
    /// The clock's first reading, such as <c>2028-02-29T12:00</c>, or <c>now</c>. Without an offset it is a time in the
    /// <see cref="Zone"/>. By default it is 2000-01-01T00:00Z.
    /// </summary>
    public string? Start { get; set; }

    /// <summary>The local zone, such as <c>Europe/Berlin</c>. By default it is UTC.</summary>
    public string? Zone { get; set; }

    /// <inheritdoc cref="VirtualTimeClock.IgnoreUnobservedExceptions"/>
    public bool IgnoreUnobservedExceptions { get; set; }

    /// <inheritdoc cref="VirtualTimeClock.Ticking"/>
    public bool Ticking { get; set; }

    /// <summary>The clock's <see cref="VirtualTimeClock.StallTimeout"/> in seconds of real time, or -1 for none. By default 5.</summary>
    public double StallTimeoutSeconds { get; set; } = Driver.DefaultStallTimeout.TotalSeconds;
}
