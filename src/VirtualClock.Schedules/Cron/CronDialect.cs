namespace VirtualClock.Schedules;

/// <summary>Whose cron syntax a string is in. The same text can mean different times in each.</summary>
public enum CronDialect
{
    /// <summary>Five fields. The day of the month or the weekday is enough, unless either starts with <c>*</c>. Sunday is 0 or 7.</summary>
    Unix,

    /// <summary>As Cronos, Hangfire and NCrontab: five fields, or six with seconds first. Both day fields must match.</summary>
    Cronos,

    /// <summary>As Quartz.NET: six fields with seconds first, or seven with the year last. Sunday is 1.</summary>
    Quartz,

    /// <summary>As Temporal: five fields, six with the year last, or seven with seconds first. Both day fields must match.</summary>
    Temporal,
}
