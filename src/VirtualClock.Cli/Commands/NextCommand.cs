using VirtualClock.Schedules;

namespace VirtualClock.Cli;

internal sealed class NextCommand : ScheduleCommand
{
    private readonly TimeOption _from = TimeOption.From();
    private readonly ListingOptions _listing = new();
    private readonly NumberOption _count = new("--count", "How many", least: 1) { DefaultValueFactory = _ => 10 };

    public NextCommand()
        : base("next", "List the next few occurrences") => Takes(_from, _count, _listing.Format, _listing.Frame);

    public override IReadOnlyList<string> Examples =>
    [
        "vclock next '30 9 * * mon-fri' --zone Europe/Berlin",
        "vclock next office.yml --from 2026-12-20 --count 3 --format json",
    ];

    protected override Task<int> RunAsync(Request request)
    {
        var from = _from.Read(request);
        var next = request.Source.File.Occurrences(from, DateTimeOffset.MaxValue).Take(request.Parsed.GetValue(_count)!.Value);
        DateTimeOffset End() => request.Zone.At(Math.Min(next.Select(each => each.At).LastOrDefault(from).UtcTicks + 1, Tick.End - 1));
        _listing.Write(request, next, () => (from, End()), $"Nothing occurs from {TimeText.Readable(from)} on.");
        return Task.FromResult(0);
    }
}
