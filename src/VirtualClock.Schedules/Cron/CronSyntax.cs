namespace VirtualClock.Schedules;

/// <summary>What a dialect allows beyond <c>*</c>, values, names, ranges, their steps and lists, and how it reads that.</summary>
[Flags]
internal enum CronSyntax
{
    None = 0,

    /// <summary><c>?</c> for <c>*</c>.</summary>
    Question = 1 << 0,

    /// <summary><c>L</c>, <c>W</c> and <c>#</c>.</summary>
    Letters = 1 << 1,

    /// <summary><c>22-2</c> goes through midnight.</summary>
    Wrapping = 1 << 2,

    /// <summary><c>10/15</c>, a step after one value.</summary>
    OpenStep = 1 << 3,

    /// <summary>No step is greater than the field's last value.</summary>
    BoundedStep = 1 << 4,

    /// <summary>The week runs from 1 to 7, and <c>L</c> alone is its last day. A step needs no start, and years begin in 1970.</summary>
    QuartzFamily = 1 << 5,

    /// <summary>The week runs from 0 to 6, so <c>1/2</c> does not reach Sunday.</summary>
    ShortWeek = 1 << 6,

    /// <summary>The day of the month or the weekday is enough, unless one of them is open.</summary>
    EitherDay = 1 << 7,

    /// <summary>A day field that starts with <c>*</c> is open even if it has a step.</summary>
    StarOpens = 1 << 8,

    /// <summary><c>@yearly</c> to <c>@hourly</c>, in lower case.</summary>
    Macros = 1 << 9,

    /// <summary>Macros in any case, with <c>@every_minute</c> and <c>@every_second</c>.</summary>
    AllMacros = Macros | 1 << 10,
}

/// <summary>The table of the dialects. A quirk that only one has is where the reader meets it.</summary>
internal static class CronDialects
{
    private const CronSyntax Rich =
        CronSyntax.Question | CronSyntax.Letters | CronSyntax.Wrapping | CronSyntax.OpenStep | CronSyntax.AllMacros;

    public static CronSyntax Syntax(this CronDialect dialect) => dialect switch
    {
        CronDialect.Unix => Rich | CronSyntax.EitherDay | CronSyntax.StarOpens,
        CronDialect.Cronos => Rich | CronSyntax.BoundedStep,
        CronDialect.Quartz => Rich | CronSyntax.BoundedStep | CronSyntax.QuartzFamily | CronSyntax.EitherDay,
        CronDialect.Temporal => CronSyntax.Question | CronSyntax.OpenStep | CronSyntax.AllMacros,
        CronDialect.NCrontab => CronSyntax.OpenStep | CronSyntax.ShortWeek,
        CronDialect.Crontab => CronSyntax.EitherDay | CronSyntax.StarOpens | CronSyntax.Macros,
        CronDialect.Kubernetes =>
            CronSyntax.Question | CronSyntax.OpenStep | CronSyntax.ShortWeek | CronSyntax.EitherDay | CronSyntax.Macros,
        CronDialect.GitHub => CronSyntax.OpenStep | CronSyntax.ShortWeek | CronSyntax.EitherDay,
        CronDialect.Aws => Rich & ~CronSyntax.AllMacros | CronSyntax.QuartzFamily,
        CronDialect.Systemd => CronSyntax.None,
        _ => throw Unknown(dialect),
    };

    /// <summary>The name that files and the tool use.</summary>
    public static string Name(this CronDialect dialect) => dialect.ToString().ToLowerInvariant();

    /// <summary>What the dialect's own system does when the clocks change.</summary>
    /// <param name="dialect">The dialect.</param>
    /// <param name="repeating">Whether the string goes through the day, by that system's test.</param>
    public static ClockChanges Changes(this CronDialect dialect, bool repeating) => dialect switch
    {
        CronDialect.Temporal or CronDialect.Kubernetes => ClockChanges.Of(DstPolicy.Literal, repeating),
        CronDialect.Crontab => ClockChanges.Of(repeating ? DstPolicy.Literal : DstPolicy.Safe, repeating),
        CronDialect.NCrontab => new ClockChanges(MissingTime.ByOldOffset, repeating),
        CronDialect.Aws or CronDialect.Systemd => new ClockChanges(MissingTime.Skipped, BothPasses: false),
        _ => ClockChanges.Of(DstPolicy.Safe, repeating),
    };

    private static ArgumentException Unknown(CronDialect dialect) =>
        new($"dialect {dialect} is unknown; write {English.List(Enum.GetNames<CronDialect>(), "or")}");
}
