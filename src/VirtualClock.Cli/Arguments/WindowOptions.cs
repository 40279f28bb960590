using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary><c>--from</c> and <c>--to</c>.</summary>
internal sealed class WindowOptions(string length = "+7d")
{
    public TimeOption From { get; } = TimeOption.From();

    public TimeOption To { get; } =
        new("--to", "The end, not included: a time, or a span from the start such as +30d, +3mo or +1y", length);

    public (DateTimeOffset From, DateTimeOffset To) Read(Request request) => Read(request.Parsed, request.Zone, request.Now);

    public (DateTimeOffset From, DateTimeOffset To) Read(ParseResult parsed, Zone zone, DateTimeOffset now)
    {
        var from = From.Read(parsed, zone, now).At;
        var to = To.Read(parsed, zone, now, from).At;
        var advice = parsed.GetResult(From)!.Implicit ? "--from is now by default, so give an earlier one" : "swap them";
        return to >= from
            ? (from, to)
            : throw new ArgumentException($"--to ({TimeText.Readable(to)}) is before --from ({TimeText.Readable(from)}); {advice}");
    }
}
