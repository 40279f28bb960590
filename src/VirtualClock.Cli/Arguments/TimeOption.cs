using System.CommandLine;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>An option whose value is a time: as in a schedule file, or <c>now</c>, <c>today</c>, or a span such as <c>+2w</c>.</summary>
internal sealed class TimeOption : Option<string>
{
    public TimeOption(string name, string description, string byDefault)
        : base(name) => (Description, HelpName, DefaultValueFactory) = (description, "time", _ => byDefault);

    public static TimeOption From() => new("--from", "The start, included: 2026-01-01, '2026-01-01 09:30' or ISO 8601", "now");

    /// <param name="request">The call.</param>
    /// <param name="origin">What a span counts from.</param>
    public DateTimeOffset Read(Request request, DateTimeOffset? origin = null)
    {
        var (text, zone) = (Text(request), request.Zone);
        try
        {
            return text.ToLowerInvariant() switch
            {
                "now" => request.Now,
                "today" => zone.At(zone.ToUtc(request.Now.Date.Ticks)),
                ['+' or '-', ..] => Move(origin ?? request.Now, text, zone),
                _ => zone.At(InstantText.Parse(text, zone, wholeDay: false).UtcTicks),
            };
        }
        catch (FormatException error)
        {
            throw new FormatException($"{Name}: {error.Message}", error);
        }
    }

    /// <summary>The end of the day, if the value names a day and no time in it.</summary>
    public DateTimeOffset? EndOfDay(Request request)
    {
        var (text, zone, start) = (Text(request), request.Zone, Read(request));
        var isDay = text.ToLowerInvariant() switch
        {
            "now" or ['+' or '-', ..] => false,
            "today" => true,
            _ => InstantText.Parse(text, zone, wholeDay: true) != start,
        };
        return isDay ? Clamped(zone.ToUtc(start.Date.Ticks + Tick.Day), zone) : null;
    }

    private static DateTimeOffset Move(DateTimeOffset origin, string text, Zone zone) =>
        !SpanText.TryParse(text, out var span, out var inDays)
            ? throw new FormatException($"'{text}' is not a span; write +90m, +3d or +2w")
        : inDays ? Clamped(zone.ToUtc(Math.Clamp(zone.ToLocal(origin.UtcTicks) + Tick.Of(span), 0, Tick.End + Tick.Day)), zone)
        : Clamped(origin.UtcTicks + Tick.Of(span), zone);

    private static DateTimeOffset Clamped(long utc, Zone zone) => zone.At(Math.Clamp(utc, 0, Tick.End - 1));

    private string Text(Request request) => request.Parsed.GetRequiredValue(this).Trim();
}
