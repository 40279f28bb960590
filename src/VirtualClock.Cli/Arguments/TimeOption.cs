using System.CommandLine;

namespace VirtualClock.Cli;

/// <summary>An option whose value is a <see cref="Moment"/>.</summary>
internal sealed class TimeOption : Option<string>
{
    public TimeOption(string name, string description, string byDefault)
        : base(name) => (Description, HelpName, DefaultValueFactory) = (description, "time", _ => byDefault);

    public static TimeOption From() => new("--from", "The start, included: 2026-01-01, '2026-01-01 09:30', 09:30, tomorrow or -2w", "now");

    /// <param name="request">The call.</param>
    /// <param name="start">The start of the window that this time ends, if any.</param>
    public Moment Read(Request request, DateTimeOffset? start = null)
    {
        try
        {
            return Moment.Parse(request.Parsed.GetRequiredValue(this).Trim(), request.Zone, request.Now, start);
        }
        catch (FormatException error)
        {
            throw new FormatException($"{Name}: {error.Message}", error);
        }
    }
}
