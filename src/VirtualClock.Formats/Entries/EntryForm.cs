using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads and writes a <see cref="VirtualDate"/>.</summary>
internal static class EntryForm
{
    private static readonly VirtualDate Default = new("");

    // The zone comes before the keys whose local times are read in it.
    private static readonly Form<VirtualDate> Form = new("an entry")
    {
        { "id", (e, v) => e with { Id = v.Verbatim }, e => Nodes.Text(e.Id) },
        { "zone", (e, v) => e with { Zone = v.Zone }, e => Nodes.Text(e.Zone) },
        { "due", (e, v) => e with { Due = v.Each(RuleForm.Read) }, e => Nodes.List(e.Due, RuleForm.Write) },
        { "omit", (e, v) => e with { Omit = v.Each(ReadOmit) }, e => Nodes.List(e.Omit, RuleForm.Write) },
        { "begin", (e, v) => e with { Begin = ReadBound(v, e.Zone, InstantText.Parse) }, e => WriteBound(e.Begin) },
        { "end", (e, v) => e with { End = ReadBound(v, e.Zone, InstantText.ParseEnd) }, e => WriteBound(e.End) },
        { "shift", (e, v) => e with { Shift = ReadShift(v) }, e => WriteShift(e.Shift), true },
        { "max_shifts", (e, v) => e with { MaxShifts = v.Integer }, e => Nodes.Integer(Unless(Default.MaxShifts, e.MaxShifts)) },
        { "max_shift", (e, v) => e with { MaxShift = v.Span }, e => Nodes.Span(e.MaxShift) },
        { "on", (e, v) => e with { On = ReadOverride(v) }, e => Nodes.Inferred(e.On?.ToString()) },
        { "dst", (e, v) => e with { Dst = v.Choice<DstPolicy>() }, e => Nodes.Text(e.Dst?.ToString().ToLowerInvariant()) },
        { "jitter", (e, v) => e with { Jitter = v.Span }, e => Nodes.Span(Unless(Default.Jitter, e.Jitter)) },
        { "jitter_seed", (e, v) => e with { JitterSeed = v.Verbatim }, e => Nodes.Text(e.JitterSeed) },
        { "coalesce", (e, v) => e with { Coalesce = v.Boolean }, e => Nodes.Boolean(Unless(Default.Coalesce, e.Coalesce)) },
        { "duration", (e, v) => e with { Duration = v.Span }, e => Nodes.Span(Unless(Default.Duration, e.Duration)) },
        { "flags", (e, v) => e with { Flags = ReadNames(v) }, e => Nodes.List(e.Flags, Nodes.Text) },
        { "parallel", (e, v) => e with { Parallel = v.Integer }, e => Nodes.Integer(Unless(Default.Parallel, e.Parallel)) },
        { "priority", (e, v) => e with { Priority = v.Integer }, e => Nodes.Integer(Unless(Default.Priority, e.Priority)) },
        { "fixed", (e, v) => e with { Fixed = v.Boolean }, e => Nodes.Boolean(Unless(Default.Fixed, e.Fixed)) },
        { "depends_on", (e, v) => e with { DependsOn = ReadNames(v) }, e => Nodes.List(e.DependsOn, Nodes.Text) },
        { "deadline", (e, v) => e with { Deadline = ReadBound(v, e.Zone, InstantText.ParseEnd) }, e => WriteBound(e.Deadline) },
        { "stagger", (e, v) => e with { Stagger = v.Span }, e => Nodes.Span(e.Stagger) },
    };

    public static KeySet Keys => Form.Keys;

    /// <summary>The entry, or null if it is no mapping. Mistakes are logged.</summary>
    /// <param name="value">The entry's node.</param>
    /// <param name="number">Its place in the file, from 1, which names it if it has no id.</param>
    /// <param name="zone">Its zone, unless it names one.</param>
    public static VirtualDate? Read(Value value, int number, string zone)
    {
        if (value.Node is not MapNode)
        {
            value.Errors.Add(value.Node.At, value.Expected("a mapping", "write its keys, as in { id: standup, due: { hour: 9 } }").Message);
            return null;
        }
        return Form.Read(value, Default with { Id = $"entry-{number}", Zone = zone }, Advise);
    }

    /// <param name="entry">The entry.</param>
    /// <param name="zone">The file's zone, which the entry need not repeat.</param>
    public static MapNode Write(VirtualDate entry, string zone)
    {
        try
        {
            return new MapNode([.. Form.Write(entry).Members.Where(member => member.Key != "zone" || entry.Zone != zone)]);
        }
        catch (NotSupportedException error)
        {
            throw new NotSupportedException($"entry '{entry.Id}' cannot be written: {error.Message}", error);
        }
    }

    private static string? Advise(Member member) => member.Name switch
    {
        "true" => "a YAML 1.1 tool turns the key on into true, so write \"on\" in quotes",
        "name" => "did you mean 'id'?",
        "timezone" or "tz" or "location" => "did you mean 'zone'?",
        "start" or "from" => "did you mean 'begin'?",
        "until" or "to" => "did you mean 'end'?",
        _ => RuleForm.HasKey(member) ? $"it belongs to a rule, as in due: [{{ {member.Key}: ... }}]" : null,
    };

    private static T? Unless<T>(T usual, T value)
        where T : struct => value.Equals(usual) ? null : value;

    // Each rule is offered to an entry alone, so that one which cannot omit is reported where it stands.
    private static ScheduleRule? ReadOmit(Value value) =>
        RuleForm.Read(value) is { } rule ? (Default with { Omit = [rule] }).Omit[0] : null;

    private static TimeBound? ReadBound(Value value, string zone, Func<string, string, DateTimeOffset> parse)
    {
        value = PatternForm.Unnest(value);
        return value.Node switch
        {
            MapNode => PatternForm.Read(value),
            ScalarNode when InstantText.AsTime(value.Text) is { } time => throw value.Expected(
                "a date or a pattern", $"for a time of day write a pattern, as in {{ hour: {time.Hour}, minute: {time.Minute} }}"),
            ScalarNode => (DateTimeOffset?)value.Parsed(text => parse(text, zone)),
            _ => throw value.Expected("a date, a time or one pattern"),
        };
    }

    private static Node? WriteBound(TimeBound? bound) =>
        bound?.Pattern is { } pattern ? RuleForm.Write(pattern) : Nodes.Text(bound?.ToString());

    private static Shift? ReadShift(Value value) => value.Node.IsNull ? null : value.AsBoolean is { } keep ? keep : Shift.Parse(value.Text);

    private static Node? WriteShift(Shift? shift) => shift == Default.Shift ? null : Nodes.Inferred(shift?.ToString()) ?? Nodes.Null;

    private static Override ReadOverride(Value value) =>
        value.AsBoolean is { } happens ? (Override)happens : value.SpanOr("true, false or a span of time");

    private static List<string> ReadNames(Value value) => value.Node is ScalarNode { Text: var text } && text.AsSpan().ContainsAny(',', ';')
        ? throw value.Expected("a list", $"write [{text.Replace(';', ',')}] for several names, or [\"{text}\"] for one")
        : (value with { Key = $"each of {value.Key}" }).Each(item => item.Verbatim);
}
