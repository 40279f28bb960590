using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary><c>--from</c> and <c>--to</c>.</summary>
internal sealed class WindowOptions
{
    public TimeOption From { get; } = TimeOption.From();

    public TimeOption To { get; } = new("--to", "The end, not included: a time, or a span from the start such as +30d, +3mo or +1y", "+7d");

    public (DateTimeOffset From, DateTimeOffset To) Read(Request request)
    {
        var from = From.Read(request).At;
        var to = To.Read(request, from).At;
        var advice = request.Parsed.GetResult(From)!.Implicit ? "--from is now by default, so give an earlier one" : "swap them";
        return to >= from
            ? (from, to)
            : throw new ArgumentException($"--to ({TimeText.Readable(to)}) is before --from ({TimeText.Readable(from)}); {advice}");
    }
}
