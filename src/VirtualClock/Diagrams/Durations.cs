using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock;

/// <summary>The durations of the marble grammar, and the same amounts in sentences.</summary>
internal static partial class Durations
{
    private static readonly (string Name, long Ticks)[] Units =
    [
        ("d", TimeSpan.TicksPerDay),
        ("h", TimeSpan.TicksPerHour),
        ("m", TimeSpan.TicksPerMinute),
        ("s", TimeSpan.TicksPerSecond),
        ("ms", TimeSpan.TicksPerMillisecond),
    ];

    /// <summary>Reads a whole word such as <c>1.5s</c>, <c>@9ms</c> or <c>@-2ms</c>. Ticks may be fractional or out of range.</summary>
    public static bool TryRead(ReadOnlySpan<char> word, out decimal ticks)
    {
        ticks = 0;
        if (!HasDigit(word) || !Word().IsMatch(word))
            return false;
        var unit = word.EndsWith("ms", StringComparison.Ordinal) ? "ms" : word[^1..].ToString();
        var length = Array.Find(Units, known => known.Name == unit).Ticks;
        var number = word[..^unit.Length].TrimStart('@');
        var fits = decimal.TryParse(number, CultureInfo.InvariantCulture, out var count) && Math.Abs(count) <= Mark.MaxTime / length;
        ticks = fits ? count * length : decimal.MaxValue;
        return true;
    }

    /// <summary>Advice if the text holds what looks like a duration that is not a word of its own.</summary>
    public static string? Slip(ReadOnlySpan<char> word)
    {
        if (!HasDigit(word))
            return null;
        foreach (var match in Embedded().EnumerateMatches(word))
            return $"If {word.Slice(match.Index, match.Length)} is meant as a duration, put a space on each side of it.";
        return null;
    }

    /// <summary>Words for a positive span: <c>250ms</c>, <c>1.5s</c>, <c>2h 1ms</c>.</summary>
    public static string Write(long ticks, bool useDays = true) =>
        string.Join(' ', Parts(ticks, useDays).Select(part => part.Number + part.Unit));

    /// <summary>One word that sets the time: <c>@1.5ms</c>.</summary>
    public static string WriteAbsolute(long ticks)
    {
        var (name, length) = Units.FirstOrDefault(unit => ticks != 0 && ticks % unit.Ticks == 0, Units[^1]);
        return $"@{Number(ticks, length)}{name}";
    }

    /// <summary>For sentences: <c>7 ms</c>, <c>2 min 5 s</c>, and <c>210 ticks</c> below a millisecond, as Rx.NET's tests count.</summary>
    public static string Say(long ticks) => ticks switch
    {
        0 => "0 ms",
        1 => "1 tick",
        < 0 => "-" + Say(-Math.Max(ticks, -long.MaxValue)),
        < TimeSpan.TicksPerMillisecond => $"{Number(ticks, 1)} ticks",
        _ => string.Join(' ', Parts(ticks, useDays: true).Select(part => $"{part.Number} {(part.Unit == "m" ? "min" : part.Unit)}")),
    };

    // Most words have none, and are spared the start-up and the time of a regular expression.
    private static bool HasDigit(ReadOnlySpan<char> word)
    {
        foreach (var symbol in word)
        {
            if (char.IsAsciiDigit(symbol))
                return true;
        }
        return false;
    }

    private static IEnumerable<(string Number, string Unit)> Parts(long ticks, bool useDays)
    {
        foreach (var (name, length) in Units.Skip(useDays ? 0 : 1))
        {
            var last = name == "ms" || (name == "s" && ticks >= length && ticks % TimeSpan.TicksPerMillisecond == 0);
            var part = last ? ticks : ticks - ticks % length;
            if (part > 0)
                yield return (Number(part, length), name);
            ticks -= part;
        }
    }

    private static string Number(long ticks, long unit) => ((decimal)ticks / unit).ToString("0.####", CultureInfo.InvariantCulture);

    [GeneratedRegex(@"\A(?:@-?)?[0-9]+(?:\.[0-9]+)?(?:ms|s|m|h|d)\z")]
    private static partial Regex Word();

    [GeneratedRegex(@"(?<![0-9])[0-9]{1,20}(?:\.[0-9]{1,9})?(?:ms|s|m|h|d)")]
    private static partial Regex Embedded();
}
