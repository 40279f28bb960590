using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>The schedule expressions of AWS EventBridge: <c>cron(...)</c>, <c>rate(...)</c> and <c>at(...)</c>.</summary>
internal static partial class AwsExpression
{
    public static bool Recognizes(ReadOnlySpan<char> text) => Opening().IsMatch(text);

    /// <summary>Fills in the fields of an expression that <see cref="Recognizes"/> accepts.</summary>
    public static void Read(string expression, ReadOnlySpan<char> text, ref CronFields fields)
    {
        if (text.TrimEnd() is not [.. var open, ')'])
            throw CronParser.Error(expression, "does not end with a bracket; write it as in cron(0 12 ? * MON *)");
        var inside = open[(open.IndexOf('(') + 1)..].Trim();
        switch (char.ToLowerInvariant(text[0]))
        {
            case 'c':
                CronParser.ReadFields(expression, inside, CronDialect.Aws, seed: null, ref fields);
                break;
            case 'r':
                fields.Rarities.Interval = ReadRate(expression, inside.ToString());
                fields.Rarities.Note("EventBridge counts a rate from when the schedule was made; here it counts from 1970-01-01 UTC");
                break;
            default:
                CronParser.ReadFields(expression, SpellOut(expression, inside), CronDialect.Temporal, seed: null, ref fields);
                break;
        }
    }

    /// <summary>What EventBridge asks of six fields that are each well formed.</summary>
    public static void CheckFields(string expression, ReadOnlySpan<char> text)
    {
        var fields = text.ToString().Split([' ', '\t', '\r', '\n', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        if (fields is not [_, _, var day, _, var weekday, _] || day == "?" == (weekday == "?") || text.Count('?') != 1)
            throw CronParser.Error(expression, "needs ? as either the day of month or the day of week, and nowhere else, "
                + "as in cron(0 12 * * ? *) or cron(0 12 ? * MON *)");
        if (weekday.Contains('#', StringComparison.Ordinal) && weekday.Contains(',', StringComparison.Ordinal))
            throw CronParser.Error(expression, $"is wrong in field 5: day of week '{weekday}' has # in a list; make a schedule of each");
    }

    /// <summary>What an EventBridge rule refuses in an expression that was read, or null. EventBridge Scheduler takes more.</summary>
    public static string? RuleRefusal(string expression)
    {
        var text = expression.Trim();
        if (!Recognizes(text))
            return null;
        var inside = text[(text.IndexOf('(', StringComparison.Ordinal) + 1)..^1].Trim();
        var wanted = char.ToLowerInvariant(text[0]) switch
        {
            'c' => $"cron({text[(text.IndexOf('(', StringComparison.Ordinal) + 1)..]}",
            'r' when inside.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries) is [var count, var unit] =>
                $"rate({count} {unit.TrimEnd('s')}{(count.TrimStart('0') == "1" ? "" : "s")})",
            _ => null,
        };
        return wanted == text ? null
            : $"an EventBridge rule refuses '{text}'; " + (wanted is null ? "only EventBridge Scheduler has at( )" : $"write {wanted}");
    }

    private static IntervalRule ReadRate(string expression, string text) => Rate().IsMatch(text) && SpanText.TryParse(text, out var every)
        ? new IntervalRule(every)
        : throw CronParser.Error(expression, $"has the rate '{text}'; write whole minutes, hours or days, as in rate(5 minutes)");

    private static string SpellOut(string expression, ReadOnlySpan<char> text) =>
        DateTime.TryParseExact(text, "yyyy-MM-dd'T'HH:mm:ss", CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
            ? time.ToString("s m H d M * yyyy", CultureInfo.InvariantCulture)
            : throw CronParser.Error(expression, $"has the time '{text}'; write it without a zone, as in at(2027-01-31T09:30:00)");

    [GeneratedRegex(@"^(?:cron|rate|at) *\(", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Opening();

    [GeneratedRegex(@"^0*[1-9][0-9]* +(?:minute|hour|day)s?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Rate();
}
