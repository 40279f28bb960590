namespace VirtualClock.Schedules;

/// <summary>Whose cron syntax a string is in. The same text can mean different times in each.</summary>
public enum CronDialect
{
    /// <summary>Five fields. The day of the month or the weekday is enough, unless either starts with <c>*</c>. Sunday is 0 or 7.</summary>
    Unix,

    /// <summary>As Cronos and Hangfire: five fields, or six with seconds first. Both day fields must match.</summary>
    Cronos,

    /// <summary>As Quartz.NET: six fields with seconds first, or seven with the year last. Sunday is 1.</summary>
    Quartz,

    /// <summary>As Temporal: five fields, six with the year last, or seven with seconds first. Both day fields must match.</summary>
    Temporal,

    /// <summary>As NCrontab and Azure Functions: five fields, or six with seconds first. A reversed range is turned round.</summary>
    NCrontab,

    /// <summary>As cronie reads a crontab. Only a job whose minute or hour starts with <c>*</c> follows the wall clock literally.</summary>
    Crontab,

    /// <summary>As a Kubernetes CronJob: five fields. Either day field is enough, unless one is <c>*</c> or <c>?</c>.</summary>
    Kubernetes,

    /// <summary>As a GitHub workflow: five fields and no macros. Either day field is enough, unless one is <c>*</c>.</summary>
    GitHub,

    /// <summary>As AWS EventBridge: six fields with the year last, or <c>cron(...)</c>, <c>rate(...)</c> or <c>at(...)</c>.</summary>
    Aws,

    /// <summary>As <c>OnCalendar=</c> in a systemd timer, with its own syntax: <c>Mon..Fri *-*-* 02:30 Europe/Berlin</c>.</summary>
    Systemd,
}
