using VirtualClock.Schedules;

namespace VirtualClock.Cli;

internal sealed class WhyCommand : MergingCommand
{
    private const int MostPerDay = 5;

    private readonly TimeOption _at = new("--at", "The time. A bare date explains what is due or happens on that day", "now");

    public WhyCommand()
        : base("why", "Say why each entry does or does not happen at a time") => Takes(_at);

    public override IReadOnlyList<string> Examples =>
    [
        "vclock why office.yml --at '2026-01-31 09:00' --zone Europe/Berlin",
        "vclock why office.yml --entry standup --at tomorrow",
    ];

    protected override Task<int> RunAsync(Request request)
    {
        var ((at, isDay), terminal) = (_at.Read(request), request.Terminal);
        var skipped = isDay ? null : _at.Skipped(request);
        if (request.Entries.Count == 0)
            terminal.Line($"{request.Source.Name} has no entries.");
        foreach (var (index, entry) in request.Entries.Index())
        {
            if (index > 0)
                terminal.Line();
            var end = isDay ? Moment.Local(at.Date.Ticks + Tick.Day, request.Zone) : at;
            var times = isDay ? TimesOfDay(entry, at, end) : [];
            var clocks = skipped is { } reading
                ? ClockMismatch.OfSkipped(entry, request.Zone, reading).Select(line => (Line: line, IsGap: true)).ToList()
                : [.. ClockMismatch.Of(entry, at.UtcTicks, Math.Max(end.UtcTicks, at.UtcTicks + 1))];

            // The fields of a skipped time are those of another, and a day without its only time has none that fail.
            TimePart? part = clocks.Exists(each => each.IsGap) ? null
                : isDay && times.Count == 0 ? TimePart.Date
                : TimePart.Both;
            foreach (var time in times.Take(MostPerDay).DefaultIfEmpty(isDay ? OnThatDate(entry, at) : at))
                Write(terminal, entry.Explain(time), part);
            foreach (var (line, _) in clocks)
                terminal.Line(line, Tone.Changed, "  ");
            if (times.Count > MostPerDay)
                terminal.Line("and more that day; to ask about one, give its time", Tone.Faint, "  ");
            if (!times.DefaultIfEmpty(at).Any(entry.IsOn))
                terminal.Line(
                    entry.Next(at) is { } next ? $"next: {TimeText.Readable(next.At)}" : "it does not occur after that", lead: "  ");
            terminal.Line(entry.Describe(), Tone.Faint, "  schedule: ");
            if (request.Source.Origin(entry.Id) is (var own, [_, ..] file) && own == entry.Id)
                terminal.Line(file, Tone.Faint, "  file: ");
        }
        return Task.FromResult(0);
    }

    // West of the asker, an entry is still in the day before when the asker's day begins.
    private static DateTimeOffset OnThatDate(VirtualDate entry, DateTimeOffset midnight) =>
        Moment.Local(midnight.Date.Ticks, entry.ResolvedZone) is var own && own > midnight ? own : midnight;

    private static List<DateTimeOffset> TimesOfDay(VirtualDate entry, DateTimeOffset from, DateTimeOffset to) =>
    [
        .. Absence.DueTimes(entry, from.UtcTicks, to.UtcTicks).Select(entry.ResolvedZone.At).Take(MostPerDay + 1)
            .Union(entry.Occurrences(from, to).Select(occurrence => occurrence.At).Take(MostPerDay + 1)).Order(),
    ];

    private static void Write(Terminal terminal, Explanation explanation, TimePart? part)
    {
        terminal.Line(explanation.Headline, explanation switch
        {
            { IsOn: true } => Tone.Good,
            { Verdict.Kind: VerdictKind.Shifted } => Tone.Changed,
            { Verdict.Kind: VerdictKind.Omitted } => Tone.Bad,
            _ => Tone.Heading,
        });
        foreach (var reason in explanation.Details.Concat(part is { } asked ? explanation.Mismatches(asked) : []))
            terminal.Line(reason, lead: "  ");
    }
}
