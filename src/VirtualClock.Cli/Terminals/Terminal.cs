using Spectre.Console;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>Everything outside the tool that a command reads or writes, so that tests can stand in for all of it.</summary>
/// <param name="Out">Standard output. It is buffered.</param>
/// <param name="Error">Standard error.</param>
/// <param name="Time">The present, and the pace of a replay.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, TimeProvider Time)
{
    private const int PipedWidth = 80;

    public required Func<Stream> OpenInput { get; init; }

    /// <summary>The screen behind <see cref="Out"/>; null if that is a pipe or a file.</summary>
    public IAnsiConsole? Screen { get; init; }

    /// <summary>Gives a key if one was pressed, without waiting; null if there is no keyboard.</summary>
    public Func<ConsoleKeyInfo?>? ReadKey { get; init; }

    /// <summary>Calls an action on Ctrl-C, in place of ending the process, until the result is disposed.</summary>
    public Func<Action, IDisposable>? OnInterrupt { get; init; }

    /// <summary>The columns that a chart may use.</summary>
    public int Width => Math.Max(Screen?.Profile.Width ?? PipedWidth, 40);

    public Zone LocalZone() => ZoneNames.Find(Time.LocalTimeZone.Id) ?? throw new ArgumentException(
        $"this machine's zone, '{Time.LocalTimeZone.Id}', is not in the tz database; name one, as in --zone Europe/Berlin");

    /// <summary>The present, in whole seconds, which is as fine as anyone wants it printed.</summary>
    public DateTimeOffset Now(Zone zone) => zone.At(Time.GetUtcNow().UtcTicks / Tick.Second * Tick.Second);

    public void Complain(string message) => Error.WriteLine(TextColumns.OneLine(message));

    /// <summary>Writes a line whose text may come from a file: control characters are made harmless.</summary>
    /// <param name="text">The text. On a screen it is wrapped between words; in a pipe it stays one line.</param>
    /// <param name="tone">Its colour.</param>
    /// <param name="lead">What stands before it, uncoloured. Further lines are indented as far.</param>
    public void Line(string text = "", Tone tone = Tone.Plain, string lead = "")
    {
        var indent = TextColumns.Width(lead = TextColumns.OneLine(lead));
        foreach (var line in Screen is null ? [TextColumns.OneLine(text)] : Wrap(TextColumns.OneLine(text), Math.Max(Width - indent, 20)))
        {
            Out.WriteLine(line.Length == 0 ? lead.TrimEnd() : lead + Paint(line, tone));
            lead = new string(' ', indent);
        }
    }

    /// <summary>The text in colour, if there is a screen and NO_COLOR is not set.</summary>
    public string Paint(string text, Tone tone) =>
        tone != Tone.Plain && Screen?.Profile.Capabilities is { Ansi: true, ColorSystem: not ColorSystem.NoColors }
            ? $"\e[{(int)tone}m{text}\e[0m"
            : text;

    private static IEnumerable<string> Wrap(string text, int width)
    {
        var (start, end) = (0, 0);
        while (end < text.Length)
        {
            var next = text.IndexOf(' ', end + 1) is >= 0 and var space ? space : text.Length;
            if (end > start && TextColumns.Width(text[start..next]) > width)
            {
                yield return text[start..end].TrimEnd();
                start = end + 1;
            }
            end = next;
        }
        yield return text[start..];
    }
}

/// <summary>The colours in use, by their ANSI codes.</summary>
internal enum Tone
{
    Plain = 0,
    Heading = 1,
    Faint = 2,
    Bad = 31,
    Good = 32,
    Changed = 33,
}
