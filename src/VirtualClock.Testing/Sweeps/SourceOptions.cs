namespace VirtualClock.Testing;

/// <summary>Narrows the sources that <c>AnyCold</c> and <c>AnyHot</c> generate. Shrinking stays within the same limits.</summary>
public sealed record SourceOptions
{
    /// <summary>Whether the source never fails. It may still stay silent for ever.</summary>
    public bool NoErrors { get; init; }

    /// <summary>Whether the source always completes.</summary>
    public bool MustComplete { get; init; }

    /// <summary>Whether a cold source sends nothing before Subscribe has returned. A hot one never does.</summary>
    public bool NothingDuringSubscribe { get; init; }

    /// <summary>The fewest values that it sends; by default none.</summary>
    public int MinLength { get; init; }

    /// <summary>The most values that it sends, up to 10,000; by default 20 more than <see cref="MinLength"/>.</summary>
    public int? MaxLength { get; init; }

    /// <summary>The longest time before an event, from the start or from the previous one; by default there is no limit.</summary>
    public TimeSpan? LongestGap { get; init; }
}
