namespace VirtualClock.Schedules;

/// <summary>
/// Reads cron strings as schedules. To add omit and shift rules, put a <see cref="CronRule"/> in a <see cref="VirtualDate"/>.
/// </summary>
public static class Cron
{
    /// <summary>The schedule of a cron string. Its occurrences have the string as their id.</summary>
    /// <param name="expression">Such as <c>30 9 * * mon-fri</c> or <c>@daily</c>.</param>
    /// <param name="dialect">Five fields need none, and are then Unix; nor does AWS's <c>cron(...)</c>. Six or seven need one.</param>
    /// <param name="zone">UTC by default. A <c>CRON_TZ=</c> prefix in the string wins.</param>
    /// <param name="seed">Chooses the values of Cronos's <c>H</c>, as the same seed does there, and of a crontab's <c>~</c>.</param>
    /// <exception cref="FormatException">The string cannot be read. The message names the field.</exception>
    /// <exception cref="ArgumentException">The zone or the dialect is unknown.</exception>
    public static ISchedule Parse(string expression, CronDialect? dialect = null, string? zone = null, int? seed = null)
    {
        ArgumentNullException.ThrowIfNull(expression);
        return new CronSchedule(expression, dialect, zone, seed);
    }
}
