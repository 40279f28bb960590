using System.Text.RegularExpressions;

namespace VirtualClock.Testing.Tests;

/// <summary>Reads the message of a failed sweep.</summary>
internal static partial class Reports
{
    /// <summary>The diagrams of a test that is printed with Given.</summary>
    public static string[] GivenIn(string report) =>
        [.. Given().Match(report).Groups[1].Captures.Select(diagram => diagram.Value)];

    /// <summary>Does what pasting does, for a body that the sweep knows only by name.</summary>
    public static void RunPasted(string report, Action<MarbleContext> body, Frame? frame = null)
    {
        string? Argument(string call) =>
            Regex.Match(report, $"{call}\\(\"?([^\",)]*)") is { Success: true } found ? found.Groups[1].Value : null;
        int? Number(string call) => int.TryParse(Argument(call), out var number) ? number : null;
        var contractOnly = report.Contains("contractOnly: true", StringComparison.Ordinal);
        MarbleTest.Run(
            m =>
            {
                m.Given(GivenIn(report));
                if (Argument("UnsubscribeAt") is { } diagram)
                    m.UnsubscribeAt(diagram, contractOnly);
                if (Number("UnsubscribeInOnNext") is { } count)
                    m.UnsubscribeInOnNext(count, contractOnly);
                body(m);
            },
            frame,
            Number("ClockWithTaskOrder") is { } order ? MarbleTest.ClockWithTaskOrder(order) : null);
    }

    [GeneratedRegex("""Given\((?:"([^"]*)"(?:, )?)*\)""")]
    private static partial Regex Given();
}
