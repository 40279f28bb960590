using System.Globalization;
using System.Text;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>The dates above a calendar diagram, and a note for each change of offset, which it marks with a star.</summary>
internal sealed record Ruler(IReadOnlyList<string> Lines, IReadOnlyList<string> Notes)
{
    /// <summary>Labels the frames that begin at the given stops. The last stop only closes the frame before it.</summary>
    public static Ruler Draw(FrameGrid grid, IReadOnlyList<Stop> stops)
    {
        StringBuilder major = new(), minor = new(), stars = new();
        List<string> notes = [];
        for (var i = 0; i < stops.Count - 1; i++)
        {
            var (time, column) = stops[i];
            if (stops[i + 1].Time - time == grid.Frame.Ticks)
            {
                var followsGap = i == 0 || time - stops[i - 1].Time != grid.Frame.Ticks;
                var (large, small) = Labels(grid.Frame.Unit, grid.InstantAt(time), followsGap);
                Place(major, column, large);
                Place(minor, column, small);
            }
            foreach (var (_, change) in Changes(grid.Zone, grid.InstantAt(time), grid.InstantAt(stops[i + 1].Time)))
            {
                Place(stars, column, "*");
                notes.Add(change);
            }
        }
        return new Ruler([.. new[] { major, minor, stars }.Where(line => line.Length > 0).Select(line => line.ToString())], notes);
    }

    /// <summary>The two labels of the frame that begins at an instant. Either may be empty.</summary>
    public static (string Large, string Small) Labels(CalendarUnit unit, DateTimeOffset at, bool isFirst)
    {
        string Text(string format, bool when = true) => when ? at.ToString(format, CultureInfo.InvariantCulture) : "";
        return unit switch
        {
            CalendarUnit.Hour => (Text("ddd MMM d", isFirst || at.Hour == 0), Text("%H", isFirst || at.Hour % 3 == 0)),
            CalendarUnit.Day => (Text("MMM d", isFirst || at.DayOfWeek == DayOfWeek.Monday), Text("ddd")[..1]),
            CalendarUnit.Week => (Text("yyyy", isFirst || at.DayOfYear <= 7), Text("MMM", isFirst || at.Day <= 7)),
            CalendarUnit.Month => (Text("yyyy", isFirst || at.Month == 1), Text("MMM")[..1]),
            _ => (Text("MMM d", isFirst || at.TimeOfDay == TimeSpan.Zero), TimeText.Clock(TimeOnly.FromTimeSpan(at.TimeOfDay))),
        };
    }

    // A label that has no room is left out. Only single letters and stars may touch their neighbour.
    private static void Place(StringBuilder line, int column, string label)
    {
        var mayTouch = line.Length == 0 || (label.Length == 1 && !char.IsAsciiDigit(label[0]));
        if (label.Length > 0 && column >= line.Length + (mayTouch ? 0 : 1))
            line.Append(' ', column - line.Length).Append(label);
    }

    /// <summary>The changes of offset in [from, to): the new offset, and a note.</summary>
    public static IEnumerable<(string Offset, string Note)> Changes(Zone zone, DateTimeOffset from, DateTimeOffset to) =>
        OffsetChanges.In(zone, from.UtcTicks, to.UtcTicks)
            .Select(span => (zone.At(span.Start).ToString("zzz", CultureInfo.InvariantCulture), $"* {OffsetChanges.Describe(span)}"));
}
