using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>Reads the outline of a cron string: zone prefix, comment, macro, and which field is which.</summary>
internal static partial class CronParser
{
    private const string Every = "@every ";

    /// <summary>Fills in the fields and returns the dialect in which they were read.</summary>
    public static CronDialect Parse(string expression, CronDialect? wanted, int? seed, ref CronFields fields)
    {
        var text = expression is ['@', ..] ? SpellOut(expression, spread: seed is not null) ?? expression : expression;
        return CommonCron.TryRead(text, wanted, ref fields) ? wanted ?? CronDialect.Unix : ParseAny(expression, wanted, seed, ref fields);
    }

    public static FormatException Error(string expression, string problem) =>
        new($"cron '{(expression.Length > 120 ? expression[..120] + "..." : expression)}' {problem}");

    public static void ReadFields(string expression, ReadOnlySpan<char> text, CronDialect? wanted, int? seed, ref CronFields fields)
    {
        var dialect = wanted ?? CronDialect.Unix;
        var syntax = dialect.Syntax();
        var count = CountFields(text);
        var first = (dialect, count) switch
        {
            (not (CronDialect.Quartz or CronDialect.Aws), 5) or (CronDialect.Temporal or CronDialect.Aws, 6) => CronUnit.Minute,
            (CronDialect.Cronos or CronDialect.NCrontab, 6) or (CronDialect.Quartz, 6 or 7) or (CronDialect.Temporal, 7) => CronUnit.Second,
            _ => throw Error(expression, WrongCount(count, wanted)),
        };
        fields.HasSeconds = first == CronUnit.Second;
        var reader = new CronFieldReader(expression, text, dialect, seed, first, ref fields);
        for (var unit = first; unit < first + count; unit++)
            reader.Read(unit);
        fields.Either = syntax.HasFlag(CronSyntax.EitherDay) && !reader.HasOpenDayField;
        // Azure Functions takes a schedule for a repeating one if a time field has two values in a row.
        if (dialect == CronDialect.NCrontab)
            fields.Repeating = HasRun(fields[CronUnit.Second]) || HasRun(fields[CronUnit.Minute]) || HasRun(fields[CronUnit.Hour]);
        if (dialect == CronDialect.Aws)
            AwsExpression.CheckFields(expression, text);
    }

    private static bool HasRun(ulong mask) => (mask & mask >> 1) != 0;

    private static CronDialect ParseAny(string expression, CronDialect? wanted, int? seed, ref CronFields fields)
    {
        if (wanted == CronDialect.Systemd)
        {
            OnCalendar.Read(expression, ref fields);
            return CronDialect.Systemd;
        }
        var text = ReadZone(expression, expression.AsSpan().TrimStart(), ref fields);
        if (text is [>= 'A', ..] && AwsExpression.Recognizes(text))
        {
            if (wanted is not (null or CronDialect.Aws))
                throw Error(expression, $"is an expression of AWS EventBridge, not of the {wanted.Value.Name()} dialect; name no dialect");
            AwsExpression.Read(expression, text, ref fields);
            return CronDialect.Aws;
        }
        var isInterval = text.StartsWith(Every, StringComparison.OrdinalIgnoreCase);
        var dialect = wanted ?? (isInterval ? CronDialect.Temporal : CronDialect.Unix);
        if (dialect == CronDialect.Temporal && text.IndexOf('#') is >= 0 and var hash)
        {
            fields.Rarities.Comment = text[(hash + 1)..].Trim().ToString();
            text = text[..hash];
        }
        if (isInterval)
            ReadInterval(expression, text[Every.Length..].Trim().ToString(), dialect, fields.Rarities);
        else if (text is ['@', ..]) // Macros mean the same everywhere, so they are all spelled out in one dialect.
            ReadFields(expression, Macro(expression, text.Trim().ToString(), dialect, seed), CronDialect.Cronos, seed, ref fields);
        else
            ReadFields(expression, text, wanted, seed, ref fields);
        return dialect;
    }

    private static int CountFields(ReadOnlySpan<char> text)
    {
        var (count, inField) = (0, false);
        foreach (var character in text)
        {
            var isPart = !CronFieldReader.IsSpace(character);
            count += isPart && !inField ? 1 : 0;
            inField = isPart;
        }
        return count;
    }

    private static string WrongCount(int count, CronDialect? dialect) => $"has {English.Count(count, "field")}" + (dialect, count) switch
    {
        (null, 6) => ", which is ambiguous; name the dialect: cronos (seconds first, Sunday is 0), quartz (seconds first, Sunday is 1), "
            + "ncrontab (Azure Functions), temporal (year last, Sunday is 0) or aws (year last, Sunday is 1)",
        (null, 7) => ", which is ambiguous; name the dialect: quartz (Sunday is 1) or temporal (Sunday is 0)",
        (null, _) => "; write five (minute hour day month weekday), such as '30 9 * * mon-fri', or a macro such as @daily",
        (CronDialect.Unix, _) => "; the unix dialect has five (minute hour day month weekday), so write five or name another dialect",
        (CronDialect.Quartz, _) => "; the quartz dialect has six (second minute hour day month weekday), or seven with the year last",
        (CronDialect.Aws, _) => "; the aws dialect has six (minute hour day month weekday year), as in cron(0 12 ? * MON *)",
        ({ } other, _) => $"; the {other.Name()} dialect has five (minute hour day month weekday)" + other switch
        {
            CronDialect.Cronos or CronDialect.NCrontab => ", or six with seconds first",
            CronDialect.Temporal => ", six with the year last, or seven with seconds first too",
            _ => "",
        },
    };

    private static ReadOnlySpan<char> ReadZone(string expression, ReadOnlySpan<char> text, scoped ref CronFields fields)
    {
        if (!text.StartsWith("CRON_TZ=", StringComparison.OrdinalIgnoreCase) && !text.StartsWith("TZ=", StringComparison.OrdinalIgnoreCase))
            return text;
        text = text[(text.IndexOf('=') + 1)..];
        var length = text.IndexOfAny(" \t\r\n") is >= 0 and var space ? space : text.Length;
        var name = text[..length].ToString();
        fields.Rarities.Zone = ZoneNames.Find(name) ?? throw Error(expression, $"has a bad prefix: {ZoneNames.Unknown(name)}");
        return text[length..].TrimStart();
    }

    private static void ReadInterval(string expression, string text, CronDialect dialect, CronRarities rare)
    {
        if (dialect is not (CronDialect.Temporal or CronDialect.Kubernetes))
            throw Error(expression, "has @every, which only the temporal and kubernetes dialects know");
        // Saved files hold these strings as they were written, so a lone M, which other spans refuse, stays minutes and gets a warning.
        var (parts, phase, isGo) = (text.Replace('M', 'm').Split('/'), TimeSpan.Zero, dialect == CronDialect.Kubernetes);
        if (parts.Length > 2 || !SpanText.TryParse(parts[0], out var every) || every <= TimeSpan.Zero
            || (parts.Length == 2 && !SpanText.TryParse(parts[1], out phase)) || (isGo && !GoDuration().IsMatch(text)))
        {
            var advice = parts.Select(part => SpanText.Advice(part)).FirstOrDefault(each => each is not null) ?? (isGo
                ? "write hours, minutes and seconds, such as @every 1h30m"
                : "write a positive span and perhaps a phase, such as @every 90m or @every 14h/3h");
            throw Error(expression, $"has the interval '{text}'; {advice}");
        }
        rare.Interval = new IntervalRule(isGo ? new TimeSpan(Math.Max(every.Ticks / Tick.Second, 1) * Tick.Second) : every, phase);
        if (isGo)
            rare.Note("Kubernetes counts @every from when the CronJob was made; here it counts from 1970-01-01 UTC");
    }

    private static string Macro(string expression, string name, CronDialect dialect, int? seed)
    {
        var syntax = dialect.Syntax();
        if (!syntax.HasFlag(CronSyntax.Macros))
            throw Error(expression, $"is a macro, and the {dialect.Name()} dialect has none; write the fields");
        var takesAll = syntax.HasFlag(CronSyntax.AllMacros);
        // With a seed, Cronos spreads its macros over the period.
        if (SpellOut(takesAll ? name.ToLowerInvariant() : name, spread: dialect == CronDialect.Cronos && seed is not null) is { } fields
            && (takesAll || !name.StartsWith("@every", StringComparison.Ordinal)))
        {
            return fields;
        }
        var others = takesAll ? ", @hourly, @every_minute or @every_second" : " or @hourly";
        throw Error(expression, $"is no known macro; write @yearly, @monthly, @weekly, @daily{others}");
    }

    private static string? SpellOut(string macro, bool spread) => macro switch
    {
        "@every_second" => "* * * * * *",
        "@every_minute" => spread ? "H * * * * *" : "* * * * *",
        "@hourly" => spread ? "H H * * * *" : "0 * * * *",
        "@daily" or "@midnight" => spread ? "H H H * * *" : "0 0 * * *",
        "@weekly" => spread ? "H H H * * H" : "0 0 * * 0",
        "@monthly" => spread ? "H H H H * *" : "0 0 1 * *",
        "@yearly" or "@annually" => spread ? "H H H H H *" : "0 0 1 1 *",
        _ => null,
    };

    [GeneratedRegex(@"^(?:[0-9]+(?:\.[0-9]+)?(?:ns|us|ms|s|m|h))+\z")]
    private static partial Regex GoDuration();
}
