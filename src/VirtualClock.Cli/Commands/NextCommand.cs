namespace VirtualClock.Cli;

internal sealed class NextCommand : MergingCommand
{
    private readonly TimeOption _from = TimeOption.From();
    private readonly ListingOptions _listing = new();
    private readonly NumberOption _count = new("--count", "How many", least: 1) { Aliases = { "-n" }, DefaultValueFactory = _ => 10 };

    public NextCommand()
        : base("next", "List the next few occurrences") => Takes(_from, _count, _listing.Format, _listing.Frame);

    public override IReadOnlyList<string> Examples =>
    [
        "vclock next '30 9 * * mon-fri' --zone Europe/Berlin",
        "vclock next office.yml --from 2026-12-20 --count 3 --format json",
    ];

    protected override Task<int> RunAsync(Request request)
    {
        _listing.Write(request, _from.Read(request).At, null, request.Parsed.GetValue(_count));
        return Task.FromResult(0);
    }
}
