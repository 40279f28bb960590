using System.Globalization;
using System.Text.RegularExpressions;

namespace VirtualClock;

/// <summary>The short text of <see cref="ClockFaults"/>, such as <c>7 RandomWalk skew:10000 switches:2.1>3,3.2>2</c>.</summary>
internal static partial class FaultText
{
    public static string Write(ClockFaults faults) => string.Create(CultureInfo.InvariantCulture, $"{faults.Seed} {faults.Strategy}")
        + (faults.MaxSkew == TimeSpan.Zero ? "" : FormattableString.Invariant($" skew:{faults.MaxSkew.Ticks}"))
        + (faults.ExpectedChoices == 0 ? "" : FormattableString.Invariant($" choices:{faults.ExpectedChoices}"))
        + (faults.Switches is null ? "" : $" switches:{faults.Switches}");

    public static ClockFaults Read(string text)
    {
        var parts = Whole().Match(text).Groups;
        if (!int.TryParse(parts["seed"].Value, CultureInfo.InvariantCulture, out var seed)
            || !Enum.TryParse<FaultStrategy>(parts["strategy"].Value, out var strategy) || Number("skew") > TimeSpan.TicksPerDay)
        {
            throw new FormatException(
                $"'{text}' does not describe faults. Paste all that a sweep's failure has between the quotes, such as " +
                $"'7 RandomWalk switches:2.1>3': a seed, one of {string.Join(", ", Enum.GetNames<FaultStrategy>())}, and then the rest.");
        }
        return new ClockFaults(seed, new TimeSpan(Number("skew")))
        {
            Strategy = strategy,
            ExpectedChoices = (int)Number("choices"),
            Switches = parts["switches"].Success ? parts["switches"].Value : null,
        };

        long Number(string name) => parts[name].Success ? long.Parse(parts[name].Value, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex(
        @"^\s*(?<seed>-?[0-9]+)\s+(?<strategy>[A-Za-z]+)(\s+skew:(?<skew>[0-9]{1,12}))?(\s+choices:(?<choices>[0-9]{1,9}))?" +
        @"(\s+switches:(?<switches>none|[0-9]{1,9}\.[0-9]{1,9}>[0-9]{1,9}(,[0-9]{1,9}\.[0-9]{1,9}>[0-9]{1,9})*))?\s*$")]
    private static partial Regex Whole();
}
