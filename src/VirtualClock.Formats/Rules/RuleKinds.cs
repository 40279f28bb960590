using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>The rules other than patterns. Each writes itself through <see cref="ScheduleRule.Keys"/>.</summary>
internal static class RuleKinds
{
    public static readonly RuleKind[] All =
    [
        new(["cron", "dialect", "seed"], ReadCron),
        new(["every", "phase"], ReadInterval),
        new(["temporal"], fields => fields.Required("temporal", "{ cronString: [\"0 9 * * *\"] }", SpecForm.Read)),
    ];

    private static CronRule? ReadCron(Fields fields)
    {
        var text = fields.Required("cron", "\"30 2 * * *\"", value => value.Verbatim);
        var dialect = fields.Optional<CronDialect?>("dialect", value => value.Choice<CronDialect>());
        var seed = fields.Optional<int?>("seed", value => value.Integer);
        return fields.Make(() => new CronRule(text, dialect, seed));
    }

    private static IntervalRule? ReadInterval(Fields fields)
    {
        var every = fields.Required("every", "6h", value => value.Span);
        var phase = fields.Optional("phase", value => value.Span);
        return fields.Make(() => new IntervalRule(every, phase));
    }
}
