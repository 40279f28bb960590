namespace VirtualClock;

/// <summary>A time at which the rows of a drawing line up, and the column where they do.</summary>
internal readonly record struct Stop(long Time, int Column);

/// <summary>Diagrams that share columns. Each row, read alone, parses back to its marks.</summary>
internal sealed record Drawing(IReadOnlyList<DiagramRow> Rows, IReadOnlyList<Stop> Stops)
{
    public int Width => Rows.Count == 0 ? 0 : Rows.Max(row => row.Width);
}

/// <summary>Writes timelines as diagrams, one under another. <c>DiagramParser</c>, in the Testing package, is its inverse.</summary>
internal static class DiagramPrinter
{
    /// <param name="timelines">The marks of each row, in order of time.</param>
    /// <param name="frame">What one character stands for.</param>
    /// <param name="start">The time of the first column.</param>
    /// <param name="end">Rows that have not ended are drawn at least up to this time.</param>
    /// <param name="longestGap">The most frames drawn as dashes in a row; a longer gap becomes a duration.</param>
    public static Drawing Draw(
        IEnumerable<IReadOnlyList<Mark>> timelines, FrameScale frame, long start, long end, long? longestGap = null)
    {
        var limit = longestGap ?? frame.LongestGap;
        var rows = timelines.Select(marks => new DiagramRow(marks, frame, start, limit)).ToList();
        List<Stop> stops = [];
        var asked = end;
        for (var now = Math.Min(start, NextMark(rows) ?? start); ;)
        {
            // A row that is still inside a wide group sits this time out. So does one that could only trail off in a fraction.
            var present = rows.FindAll(row => !row.HasEnded && (row.NextTime == now || row.Time <= now)
                && (row.NextTime is not null || now <= asked || (now - row.Time) % frame.Ticks == 0));
            if (present.Count > 0)
            {
                present.ForEach(row => row.MoveTo(now));
                var column = present.Max(row => row.Width);
                present.ForEach(row => row.WriteMarksAt(now, column));
                stops.Add(new Stop(now, column));
                if (present.Exists(row => row.Time > now))
                    end = Math.Max(end, now + frame.Ticks);
            }

            var next = NextMark(rows) ?? end;
            if (next <= now || rows.TrueForAll(row => row.HasEnded))
                return new Drawing(rows, stops);

            // Before a duration the rows first draw level, so that all of them write the same one.
            var level = rows.Max(row => row.HasEnded ? now : row.Time);
            now = DiagramRow.AreDashes(next - now, frame, limit) ? now + frame.Ticks : level > now && level < next ? level : next;
        }
    }

    /// <summary>One timeline alone, from time zero to its last mark.</summary>
    public static string Write(IReadOnlyList<Mark> marks, FrameScale frame) => Draw([marks], frame, 0, 0).Rows[0].Text();

    private static long? NextMark(List<DiagramRow> rows) => rows.Min(row => row.NextTime);
}
