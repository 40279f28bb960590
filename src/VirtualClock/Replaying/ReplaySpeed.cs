using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock;

/// <summary>How much virtual time a <see cref="Replay"/> plays per unit of real time. The default is real time, <c>1x</c>.</summary>
public readonly partial record struct ReplaySpeed
{
    private static readonly (string Name, double Seconds)[] Units = [("w", 604_800), ("d", 86_400), ("h", 3600), ("m", 60), ("s", 1)];

    // Null for 1, so that the default value is a speed too.
    private readonly double? _factor;

    private ReplaySpeed(double factor) => _factor = factor == 1 ? null : factor;

    /// <summary>As fast as the work runs, with no waiting.</summary>
    public static ReplaySpeed Max { get; } = new(double.PositiveInfinity);

    /// <summary>Virtual seconds per real second; infinity for <see cref="Max"/>.</summary>
    public double Factor => _factor ?? 1;

    /// <summary>A multiple of real time: 3600 plays an hour a second, and 0.5 is slow motion.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="factor"/> is not above zero.</exception>
    public static ReplaySpeed Times(double factor) => factor > 0
        ? new ReplaySpeed(factor)
        : throw new ArgumentOutOfRangeException(nameof(factor), "A speed must be above zero. To stop a replay, call Pause.");

    /// <summary>This much virtual time each real second.</summary>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="span"/> is not above zero.</exception>
    public static ReplaySpeed PerSecond(TimeSpan span)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(span, TimeSpan.Zero);
        return new ReplaySpeed(span.TotalSeconds);
    }

    /// <summary>Reads <c>3600x</c>, <c>max</c>, or a rate such as <c>1d/s</c> or <c>90m/s</c> in the units s, m, h, d and w.</summary>
    /// <exception cref="FormatException">The text is none of these, or the speed is zero.</exception>
    public static ReplaySpeed Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (text.Trim().Equals("max", StringComparison.OrdinalIgnoreCase))
            return Max;
        var match = Syntax().Match(text);
        if (match.Groups["unit"].Value == "M")
        {
            throw new FormatException(
                $"speed '{text}' has a capital M, which could mean minutes or months; " +
                "for minutes write a small m (1m/s), and for months write days (30d/s)");
        }
        var factor = match.Success ? double.Parse(match.Groups["number"].ValueSpan, CultureInfo.InvariantCulture) : 0;
        if (match.Groups["unit"].Success)
            factor *= Seconds(match.Groups["unit"].Value) / Seconds(match.Groups["per"].Value);
        return factor > 0 ? new ReplaySpeed(factor) : throw new FormatException(
            $"speed '{text}' is not {(match.Success ? "above zero" : "understood")}; " +
            "write a multiple (3600x), a rate in s, m, h, d or w (1d/s) or max");
    }

    /// <summary>A form that <see cref="Parse"/> reads: <c>1d/s</c>, <c>2.5x</c>, <c>max</c>.</summary>
    public override string ToString()
    {
        var factor = Factor;
        if (double.IsPositiveInfinity(factor))
            return "max";
        var (name, seconds) = Array.Find(Units, unit => unit.Name is "d" or "h" or "m" && factor % unit.Seconds == 0);
        return name is null
            ? string.Create(CultureInfo.InvariantCulture, $"{factor}x")
            : string.Create(CultureInfo.InvariantCulture, $"{factor / seconds}{name}/s");
    }

    private static double Seconds(string unit) =>
        Array.Find(Units, each => each.Name.Equals(unit, StringComparison.OrdinalIgnoreCase)).Seconds;

    [GeneratedRegex(@"^\s*(?<number>[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?)\s*(x|(?<unit>[smhdw])\s*/\s*(?<per>[smh]))\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Syntax();
}
