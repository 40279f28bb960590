namespace VirtualClock.Cli;

internal sealed class ListCommand : ScheduleCommand
{
    private readonly WindowOptions _window = new();
    private readonly ListingOptions _listing = new();

    public ListCommand()
        : base("list", "List the occurrences in a window") => Takes(_window.From, _window.To, _listing.Format, _listing.Frame);

    public override IReadOnlyList<string> Examples =>
    [
        "vclock list office.yml --from 2026-01-01 --to 2026-02-01",
        "vclock list office.yml --from today --to +4w --format marble",
        "vclock list '0 0 12 ? * MON#1' --dialect quartz --to +52w --format ics",
    ];

    protected override Task<int> RunAsync(Request request)
    {
        var (from, to) = _window.Read(request);
        _listing.Write(request, request.Source.File.Occurrences(from, to), () => (from, to), $"Nothing occurs {Words.Window(from, to)}.");
        return Task.FromResult(0);
    }
}
