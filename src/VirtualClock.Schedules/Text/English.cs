using System.Globalization;

namespace VirtualClock.Schedules;

/// <summary>The words that descriptions share, and the names of months and weekdays.</summary>
internal static class English
{
    public static readonly string[] Months =
        ["January", "February", "March", "April", "May", "June", "July", "August", "September", "October", "November", "December"];

    public static readonly string[] Weekdays = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

    /// <summary>The place, from 1, of the name that starts with a word of three letters or more, in any case; else 0.</summary>
    public static int Find(string[] names, ReadOnlySpan<char> word)
    {
        for (var i = 0; i < names.Length && word.Length >= 3; i++)
        {
            if (char.ToUpperInvariant(word[0]) == names[i][0] && names[i].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
                return i + 1;
        }
        return 0;
    }

    /// <summary><c>a, b and c</c>.</summary>
    public static string List(IEnumerable<string> items, string last = "and")
    {
        var all = items.ToList();
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {last} {all[^1]}";
    }

    /// <summary>A number, whatever the culture's minus sign.</summary>
    public static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary><c>1 day</c>, <c>2 days</c>.</summary>
    public static string Count(long count, string unit) => $"{Number(count)} {unit}{(count == 1 ? "" : "s")}";

    /// <summary><c>2nd</c>; from the end, <c>last</c> and <c>2nd last</c>.</summary>
    public static string Ordinal(int n) => n switch
    {
        -1 => "last",
        < 0 => $"{Ordinal(-n)} last",
        _ => Number(n) + (n % 100 / 10 == 1 ? "th" : (n % 10) switch { 1 => "st", 2 => "nd", 3 => "rd", _ => "th" }),
    };
}
