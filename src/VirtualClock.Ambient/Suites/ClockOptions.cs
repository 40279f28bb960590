using System.Globalization;
using System.Reflection;

namespace VirtualClock.Ambient;

/// <summary>What the nearest attribute and the environment ask of a test's clock.</summary>
/// <param name="Attribute">The nearest attribute.</param>
/// <param name="IsAssemblys">Whether that is the assembly's. A start or a zone that a class or a method names is part of its test.</param>
internal sealed record ClockOptions(VirtualTimeOptionsAttribute Attribute, bool IsAssemblys)
{
    public const string StartVariable = "VIRTUALCLOCK_START";
    public const string ZoneVariable = "VIRTUALCLOCK_ZONE";
    public const string SeedVariable = "VIRTUALCLOCK_SEED";
    public const string RandomVariable = "VIRTUALCLOCK_RANDOM";

    private const string SeedsVariable = "VIRTUALCLOCK_SEEDS";

    public string? Start => Choose(Attribute.Start, StartVariable);

    public string? Zone => Choose(Attribute.Zone, ZoneVariable);

    /// <summary>The seeds to run each test under. Null stands for an exact clock.</summary>
    public static IEnumerable<int?> Seeds =>
        Number(SeedVariable, int.MinValue) is { } seed ? [seed]
        : Number(SeedsVariable, 1) is { } count ? Enumerable.Range(1, count).Cast<int?>()
        : [null];

    /// <summary>Null if the nearest attribute is <see cref="RealTimeAttribute"/>, or if there is none.</summary>
    public static ClockOptions? Find(MethodInfo? method, Type? type, Assembly assembly)
    {
        foreach (var place in Places(method, type).Append(assembly))
        {
            var inherit = place is MethodInfo;
            var virtualTime = place.GetCustomAttributes(typeof(VirtualTimeOptionsAttribute), inherit: false).FirstOrDefault();
            if (place.IsDefined(typeof(RealTimeAttribute), inherit: inherit && virtualTime is null))
                return null;
            if ((virtualTime ?? place.GetCustomAttributes(typeof(VirtualTimeOptionsAttribute), inherit).FirstOrDefault()) is { } found)
                return new((VirtualTimeOptionsAttribute)found, place is Assembly);
        }
        return null;
    }

    /// <param name="name">The test or the fixture. Under one seed, each gets other random numbers.</param>
    /// <param name="seed">The seed of its faults.</param>
    public VirtualTimeClock NewClock(string name, int? seed)
    {
        var zone = Schedules.Zone.Find(Zone);
        var random = Number(RandomVariable, int.MinValue) ?? seed ?? Random.Shared.Next();
        var clock = new VirtualTimeClock(ReadStart(zone), Zone)
        {
            Faults = seed is { } value ? new ClockFaults(value) : null,
            RandomSeed = random,
            RandomSalt = name.Aggregate(0, (hash, letter) => unchecked(hash * 31 + letter)),
            IsTests = true,
        };
        clock.Leftovers.StandStill = true;
        ApplyTo(clock);
        return clock;
    }

    public void ApplyTo(VirtualTimeClock clock)
    {
        (clock.Ticking, clock.IgnoreUnobservedExceptions) = (Attribute.Ticking, Attribute.IgnoreUnobservedExceptions);
        clock.StallTimeout = Attribute.StallTimeoutSeconds switch
        {
            -1 => Timeout.InfiniteTimeSpan,
            > 0 and <= 86_400 and var seconds => TimeSpan.FromSeconds(seconds),
            _ => throw new ArgumentException("In [VirtualTime], write StallTimeoutSeconds above 0 and up to 86400, or -1 for no limit."),
        };
    }

    private static IEnumerable<ICustomAttributeProvider> Places(MethodInfo? method, Type? type)
    {
        if (method is not null)
            yield return method;
        for (; type is not null; type = type.DeclaringType)
        {
            for (var ancestor = type; ancestor is not null; ancestor = ancestor.BaseType)
                yield return ancestor;
        }
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static int? Number(string name, int least) => Variable(name) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least ? number
        : throw new FormatException($"{name} is '{text}'. Write a whole number{(least > 0 ? " above zero" : "")}, or unset it.");

    private string? Choose(string? written, string variable) => IsAssemblys ? Variable(variable) ?? written : written ?? Variable(variable);

    private DateTimeOffset? ReadStart(Schedules.Zone zone)
    {
        if (Start is not { } text)
            return null;
        using var real = CurrentRun.Leave();
        if (text.Equals("now", StringComparison.OrdinalIgnoreCase))
            return DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        string[] formats = ["yyyy-MM-ddK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK"];
        var iso = text.Trim().Replace(" ", "T", StringComparison.Ordinal);
        if (!DateTime.TryParseExact(iso, formats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time))
        {
            throw new FormatException(
                $"The start '{text}' in {(text == Attribute.Start ? "[VirtualTime]" : StartVariable)} is not a time. " +
                "Write it as 2028-02-29, 2028-02-29T12:00 or 2028-02-29T12:00:00+01:00, or write now.");
        }
        return new(time.Kind == DateTimeKind.Utc ? time.Ticks : zone.ToUtc(time.Ticks), TimeSpan.Zero);
    }
}
