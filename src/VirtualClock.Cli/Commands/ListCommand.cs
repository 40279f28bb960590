namespace VirtualClock.Cli;

internal sealed class ListCommand : MergingCommand
{
    private readonly WindowOptions _window = new();
    private readonly ListingOptions _listing = new();
    private readonly NumberOption _count = new("--count", "At most this many; without --to, the window then has no end", least: 1)
    {
        Aliases = { "-n" },
    };

    public ListCommand()
        : base("list", "List the occurrences in a window") => Takes(_window.From, _window.To, _count, _listing.Format, _listing.Frame);

    public override IReadOnlyList<string> Examples =>
    [
        "vclock list office.yml --from 2026-01-01 --to 2026-02-01",
        "vclock list office.yml --entry payroll --from today --to +3mo --format marble",
        "vclock list '0 0 12 ? * MON#1' --dialect quartz --to +1y --format ics",
        "vclock list office.yml --from 2026 --to +1y --format html > year.html",
    ];

    protected override Task<int> RunAsync(Request request)
    {
        var (from, to) = _window.Read(request);
        var count = request.Parsed.GetValue(_count);
        _listing.Write(request, from, count is not null && request.Parsed.GetResult(_window.To)!.Implicit ? null : to, count);
        return Task.FromResult(0);
    }
}
