namespace VirtualClock.Schedules;

/// <summary>A cron string as a due or omit rule. Without a seconds field it matches whole minutes, and fires at their start.</summary>
public sealed record CronRule : ScheduleRule
{
    private readonly CronFields _fields;

    /// <summary>Reads a cron string.</summary>
    /// <param name="expression">
    /// Such as <c>30 9 * * mon-fri</c> or <c>@daily</c>. A <c>CRON_TZ=</c> prefix gives the rule its own zone.
    /// </param>
    /// <param name="dialect">Five fields need none, and are then Unix; nor does AWS's <c>cron(...)</c>. Six or seven need one.</param>
    /// <param name="seed">Chooses the values of Cronos's <c>H</c>, as the same seed does there, and of a crontab's <c>~</c>.</param>
    /// <exception cref="FormatException">The string cannot be read. The message names the field.</exception>
    public CronRule(string expression, CronDialect? dialect = null, int? seed = null)
    {
        ArgumentNullException.ThrowIfNull(expression);
        (Expression, Seed) = (expression, seed);
        Dialect = CronParser.Parse(expression, dialect, seed, ref _fields);
    }

    /// <summary>The string, as it was written.</summary>
    public string Expression { get; }

    /// <summary>The dialect in which it was read.</summary>
    public CronDialect Dialect { get; }

    /// <summary>The seed of <c>H</c> and <c>~</c>, if any.</summary>
    public int? Seed { get; }

    internal CronFields Fields => _fields;

    internal Zone? OwnZone => _fields.Rare?.Zone;

    /// <inheritdoc cref="CronRarities.Notes"/>
    internal IEnumerable<string> Notes => _fields.Rare?.Notes ?? [];

    /// <inheritdoc cref="CronRarities.Refusals"/>
    internal IEnumerable<string> Refusals =>
        Dialect == CronDialect.Temporal ? ServerRefusals.OfCronString(Expression) : _fields.Rare?.Refusals ?? [];

    internal override IEnumerable<(string Key, string Text)> Keys =>
    [
        ("cron", Expression),
        ("dialect", Dialect.Name()),
        .. Seed is { } seed ? [("seed", English.Number(seed))] : Array.Empty<(string, string)>(),
    ];

    /// <inheritdoc/>
    public override string Describe() => _fields.Rare?.Interval?.Describe() ?? CronWords.Describe(_fields);

    /// <summary>Whether the strings, the dialects and the seeds are equal.</summary>
    public bool Equals(CronRule? other) =>
        other is not null && (Expression, Dialect, Seed) == (other.Expression, other.Dialect, other.Seed);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Expression, Dialect, Seed);

    internal override Matcher Compile(Zone zone, DstPolicy? policy) =>
        _fields.Rare?.Interval?.Compile(OwnZone ?? zone, policy) ?? new CalendarMatcher(
            OwnZone ?? zone,
            policy is { } chosen ? ClockChanges.Of(chosen, _fields.Repeating) : Dialect.Changes(_fields.Repeating),
            _fields.ToDays(),
            _fields.ToTimes());
}
