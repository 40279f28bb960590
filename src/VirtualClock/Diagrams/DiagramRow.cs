using System.Text;

namespace VirtualClock;

/// <summary>One diagram of a drawing, as a cell per terminal column.</summary>
internal sealed class DiagramRow(IReadOnlyList<Mark> marks, FrameScale frame, long start, long longestGap)
{
    private const int SecondHalf = -1;

    private readonly List<int> _cells = [];
    private readonly List<int> _columns = [];
    private int _wordStart;

    /// <summary>The time that a parser has reached at the end of the text so far.</summary>
    public long Time { get; private set; } = start;

    public int Width => _cells.Count;

    public long? NextTime => _columns.Count < marks.Count ? marks[_columns.Count].Time : null;

    public bool HasEnded => NextTime is null && marks is [.., { IsEnd: true }];

    /// <summary>Whether an event came too soon after another to be reached by time passing, so that <c>@</c> was needed.</summary>
    public bool SetsTime { get; private set; }

    public static bool AreDashes(long gap, FrameScale frame, long longestGap) => gap % frame.Ticks == 0 && gap / frame.Ticks <= longestGap;

    public int ColumnOf(int mark) => _columns[mark];

    public void MoveTo(long time)
    {
        var gap = time - Time;
        SetsTime |= gap < 0;
        if (gap >= 0 && AreDashes(gap, frame, longestGap))
        {
            _cells.AddRange(Enumerable.Repeat((int)'-', (int)(gap / frame.Ticks)));
        }
        else
        {
            var words = gap < 0 ? Durations.WriteAbsolute(time) : Durations.Write(gap, useDays: frame.Unit != CalendarUnit.Hour);
            Write(Width == 0 ? $"{words} " : $" {words} ");
        }
        Time = time;
        if (NextTime == time && CountAt(time) == 1 && WouldSpellDuration(marks[_columns.Count].Symbol))
            Write(" ");
    }

    public void WriteMarksAt(long time, int column)
    {
        Write(new string(' ', column - Width));
        var count = CountAt(time);
        Write(count > 1 ? "(" : "");
        for (var i = 0; i < count; i++)
        {
            var symbol = marks[_columns.Count].Symbol;
            _columns.Add(Width);
            _cells.Add(symbol.Value);
            if (TextColumns.Width(symbol) == 2)
                _cells.Add(SecondHalf);
        }
        Write(count > 1 ? ")" : "");
        var frames = count <= 1 ? count : frame.CompactGroups ? 1 : count + 2;
        Time = (long)Int128.Min(Time + (Int128)frames * frame.Ticks, Mark.MaxTime + frame.Ticks);
    }

    /// <summary>The text in the columns [from, to), without padding at its end.</summary>
    public string Text(int from = 0, int to = int.MaxValue)
    {
        var text = new StringBuilder();
        for (var column = from; column < Math.Min(to, Width); column++)
        {
            if (_cells[column] != SecondHalf)
                text.Append(new Rune(_cells[column]).ToString());
            else if (column == from)
                text.Append(' ');
        }
        return text.ToString().TrimEnd(' ');
    }

    private int CountAt(long time)
    {
        var next = _columns.Count;
        while (next < marks.Count && marks[next].Time == time)
            next++;
        return next - _columns.Count;
    }

    // The values 5 and s in successive frames must not come out as the word 5s.
    private bool WouldSpellDuration(Rune symbol) =>
        symbol.Value is 'm' or 's' or 'h' or 'd' && _cells is [.., >= '0' and <= '9'] && _cells[_wordStart] is '@' or (>= '0' and <= '9');

    private void Write(string ascii)
    {
        foreach (var letter in ascii)
        {
            _cells.Add(letter);
            if (letter == ' ')
                _wordStart = Width;
        }
    }
}
