using System.Globalization;
using Spectre.Console;
using Spectre.Console.Rendering;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The screen of a running replay: the time, the progress and the latest occurrences. Thread-safe.</summary>
internal sealed class ReplayView(VirtualTimeClock clock, Replay replay, Terminal terminal, IAnsiConsole screen)
{
    private const int MostShown = 15;
    private const int OtherLines = 7;

    private readonly Queue<Occurrence> _latest = [];
    private long _count;

    public void Add(Occurrence occurrence)
    {
        lock (_latest)
        {
            _latest.Enqueue(occurrence);
            if (++_count > MostShown)
                _latest.Dequeue();
        }
    }

    /// <param name="ending">How the replay ended, or null while it runs.</param>
    public IRenderable Draw(string? ending = null)
    {
        Occurrence[] latest;
        long count;
        lock (_latest)
            (latest, count) = ([.. _latest.TakeLast(Math.Max(screen.Profile.Height - OtherLines, 1))], _count);
        var now = clock.GetLocalNow().ToString("ddd yyyy-MM-dd HH:mm:ss zzz", CultureInfo.InvariantCulture);
        var (progress, room) = (replay.Progress ?? 0, terminal.Width - 6);
        var keys = ending is null && terminal.ReadKey is not null ? ReplayKeys.Help : "";

        // Text, unlike Markup, shows an id such as [red]x as it is.
        return new Rows(
        [
            new Text(
                $"{now}   {replay.Speed}   {English.Count(count, "occurrence")}   {ending ?? (replay.IsPaused ? "paused" : "")}",
                Styled(new Style(decoration: Decoration.Bold))),
            new Text($"{new string('█', (int)(progress * room)).PadRight(room, '░')} {(int)(progress * 100),3}%"),
            new Text(" "),
            .. latest.Select(
                each => new Text(TextColumns.OneLine(Words.Line(each)), Styled(each.IsShifted ? new Style(Color.Olive) : Style.Plain))),
            new Text(" "),
            new Text(keys, Styled(new Style(decoration: Decoration.Dim))),
        ]);
    }

    private Style Styled(Style style) => screen.Profile.Capabilities.ColorSystem == ColorSystem.NoColors ? Style.Plain : style;
}
