namespace VirtualClock.Schedules;

/// <summary>Reads the outline of a cron string: zone prefix, comment, macro, and which field is which.</summary>
internal static class CronParser
{
    /// <summary>Fills in the fields and returns the dialect in which they were read.</summary>
    public static CronDialect Parse(string expression, CronDialect? wanted, int? seed, ref CronFields fields)
    {
        if (wanted is < CronDialect.Unix or > CronDialect.Temporal)
            throw new ArgumentException($"dialect {wanted} is unknown; write Unix, Cronos, Quartz or Temporal");
        var text = expression.AsSpan().TrimStart();
        if (text is [>= 'A', ..])
            text = ReadZone(expression, text, ref fields);
        var isInterval = text is ['@', ..] && text.StartsWith("@every ", StringComparison.OrdinalIgnoreCase);
        var dialect = wanted ?? (isInterval ? CronDialect.Temporal : CronDialect.Unix);
        if (dialect == CronDialect.Temporal && text.IndexOf('#') is >= 0 and var hash)
        {
            (fields.Rare ??= new()).Comment = text[(hash + 1)..].Trim().ToString();
            text = text[..hash];
        }
        if (isInterval)
        {
            (fields.Rare ??= new()).Interval = ReadInterval(expression, text["@every ".Length..].Trim().ToString(), dialect);
            return dialect;
        }
        if (text is ['@', ..])
        {
            // Macros mean the same everywhere, so they are all spelled out in one dialect.
            var spelled = Macro(expression, text.Trim().ToString(), spread: dialect == CronDialect.Cronos && seed is not null);
            ReadFields(expression, spelled, CronDialect.Cronos, seed, ref fields);
            return dialect;
        }
        ReadFields(expression, text, wanted, seed, ref fields);
        return dialect;
    }

    public static FormatException Error(string expression, string problem) =>
        new($"cron '{(expression.Length > 120 ? expression[..120] + "..." : expression)}' {problem}");

    private static void ReadFields(string expression, ReadOnlySpan<char> text, CronDialect? wanted, int? seed, ref CronFields fields)
    {
        // Unix has one length, so its fields are counted only if they do not come out even.
        var dialect = wanted ?? CronDialect.Unix;
        var count = dialect == CronDialect.Unix ? 5 : CountFields(text);
        var first = (dialect, count) switch
        {
            (not CronDialect.Quartz, 5) or (CronDialect.Temporal, 6) => CronUnit.Minute,
            (CronDialect.Cronos, 6) or (CronDialect.Quartz, 6 or 7) or (CronDialect.Temporal, 7) => CronUnit.Second,
            _ => throw Error(expression, WrongCount(count, wanted)),
        };
        fields.HasSeconds = first == CronUnit.Second;
        var reader = new CronFieldReader(expression, text, dialect, seed, first, ref fields);
        bool isEven;
        try
        {
            for (var unit = first; unit < first + count; unit++)
                reader.Read(unit);
            isEven = CountFields(reader.Rest) == 0;
        }
        catch (FormatException) when (CountFields(text) != count)
        {
            isEven = false;
        }
        if (!isEven)
            throw Error(expression, WrongCount(CountFields(text), wanted));
        fields.Either = dialect is CronDialect.Unix or CronDialect.Quartz && !reader.HasOpenDayField;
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
        (null, 6) => ", which is ambiguous; name the dialect: cronos (seconds first, Sunday is 0), quartz (seconds first, Sunday is 1) "
            + "or temporal (year last)",
        (null, 7) => ", which is ambiguous; name the dialect: quartz (Sunday is 1) or temporal (Sunday is 0)",
        (null, _) => "; write five (minute hour day month weekday), such as '30 9 * * mon-fri', or a macro such as @daily",
        (CronDialect.Unix, _) => "; the unix dialect has five (minute hour day month weekday), so write five or name another dialect",
        (CronDialect.Cronos, _) => "; the cronos dialect has five (minute hour day month weekday), or six with seconds first",
        (CronDialect.Quartz, _) => "; the quartz dialect has six (second minute hour day month weekday), or seven with the year last",
        _ => "; the temporal dialect has five (minute hour day month weekday), six with the year last, or seven with seconds first too",
    };

    private static ReadOnlySpan<char> ReadZone(string expression, ReadOnlySpan<char> text, scoped ref CronFields fields)
    {
        if (!text.StartsWith("CRON_TZ=", StringComparison.OrdinalIgnoreCase) && !text.StartsWith("TZ=", StringComparison.OrdinalIgnoreCase))
            return text;
        text = text[(text.IndexOf('=') + 1)..];
        var length = text.IndexOfAny(" \t\r\n") is >= 0 and var space ? space : text.Length;
        var name = text[..length].ToString();
        (fields.Rare ??= new()).Zone = ZoneNames.Find(name) ?? throw Error(expression, $"has a bad prefix: {ZoneNames.Unknown(name)}");
        return text[length..].TrimStart();
    }

    private static IntervalRule ReadInterval(string expression, string text, CronDialect dialect)
    {
        if (dialect != CronDialect.Temporal)
            throw Error(expression, "has @every, which only the temporal dialect knows; name that dialect");
        var (parts, phase) = (text.Split('/'), TimeSpan.Zero);
        return parts.Length <= 2 && SpanText.TryParse(parts[0], out var every) && every > TimeSpan.Zero
            && (parts.Length == 1 || SpanText.TryParse(parts[1], out phase))
            ? new IntervalRule(every, phase)
            : throw Error(
                expression, $"has the interval '{text}'; write a positive span and perhaps a phase, such as @every 90m or @every 14h/3h");
    }

    // With a seed, Cronos spreads its macros over the period.
    private static string Macro(string expression, string name, bool spread) => name.ToUpperInvariant() switch
    {
        "@EVERY_SECOND" => "* * * * * *",
        "@EVERY_MINUTE" => spread ? "H * * * * *" : "* * * * *",
        "@HOURLY" => spread ? "H H * * * *" : "0 * * * *",
        "@DAILY" or "@MIDNIGHT" => spread ? "H H H * * *" : "0 0 * * *",
        "@WEEKLY" => spread ? "H H H * * H" : "0 0 * * 0",
        "@MONTHLY" => spread ? "H H H H * *" : "0 0 1 * *",
        "@YEARLY" or "@ANNUALLY" => spread ? "H H H H H *" : "0 0 1 1 *",
        _ => throw Error(
            expression, "is no known macro; write @yearly, @monthly, @weekly, @daily, @hourly, @every_minute or @every_second"),
    };
}
