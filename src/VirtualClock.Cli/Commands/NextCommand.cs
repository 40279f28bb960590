using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

internal sealed class NextCommand : ScheduleCommand
{
    private readonly TimeOption _from = TimeOption.From();
    private readonly ListingOptions _listing = new();

    private readonly Option<int> _count = new("--count", "-n")
    {
        Description = "How many",
        HelpName = "n",
        DefaultValueFactory = _ => 10,
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, out var count) || count < 1)
                result.AddError($"--count cannot be '{result.Tokens[0].Value}'; write a whole number, 1 or more");
            return count;
        },
    };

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
        var next = request.Source.File.Occurrences(from, DateTimeOffset.MaxValue).Take(request.Parsed.GetValue(_count));
        _listing.Write(
            request,
            next,
            () => (from, next.Select(each => each.At).LastOrDefault(from).AddTicks(1)),
            $"Nothing occurs from {TimeText.Readable(from)} on.");
        return Task.FromResult(0);
    }
}
