using System.Text.Json;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>
/// All the marks of a lane, as the JSON that <c>marks.js</c> reads. They are cut into a block for each day, and days that look alike are
/// written once, so only what is irregular takes room.
/// </summary>
/// <remarks>
/// Times are in seconds. A shape is <c>[fate, gap, shift, story]</c>, where the gap is from the due time of the mark before. A pattern
/// lists shapes by their index. A block is <c>[gap, pattern]</c>, with the gap between the first due times of blocks, and <c>run</c> lists
/// the blocks. Both lists are folded by <see cref="Repeats"/>. Jitter would make each day different, so it is no part of a shift:
/// <c>jitter</c> has each mark's, in milliseconds, as <c>jitterBytes</c> bytes with the highest first.
/// </remarks>
internal sealed class LaneData
{
    private const int MostInBlock = 100_000;
    private const long MostMarks = 200_000_000;

    private readonly Stories _stories;
    private readonly Jitter _jitter;
    private readonly int _jitterBytes;
    private readonly List<byte> _jitters = [];
    private readonly List<int> _run = [];
    private readonly Numbering<string> _patterns = new(json => json);
    private readonly Numbering<(string Gap, int Pattern)> _blocks = new(block => $"[{block.Gap},{English.Number(block.Pattern)}]");
    private readonly Numbering<(Fate Fate, long Gap, long Shift, int Story)> _shapes = new(shape =>
        $"[{(int)shape.Fate},{PageWindow.Seconds(shape.Gap)},{PageWindow.Seconds(shape.Shift)},{English.Number(shape.Story)}]");

    private long _start;

    /// <param name="entry">The entry.</param>
    /// <param name="window">The page's window.</param>
    /// <param name="marks">The entry's marks, in order of time.</param>
    /// <param name="stories">Their explanations.</param>
    /// <param name="room">How many bytes their times may take.</param>
    public LaneData(VirtualDate entry, PageWindow window, IEnumerable<Happening> marks, Stories stories, long room)
    {
        (_stories, _jitter, _start) = (stories, new Jitter(entry.Compiled), PageWindow.Milliseconds(window.From));
        _jitterBytes = entry.Compiled.Jitter == 0 ? 0 : (int)long.Log2(entry.Compiled.Jitter / TimeSpan.TicksPerMillisecond) / 8 + 1;
        var count = 0L;
        foreach (var block in Blocks(marks))
        {
            Add(block);
            if ((count += block.Count) > MostMarks)
                throw new ArgumentException($"'{entry.Id}' occurs over 200 million times, too often for a page; give an earlier --to");
            if (Bytes > room)
            {
                throw new ArgumentException(
                    $"with the irregular times of '{entry.Id}' the page would pass 100 MB; give an earlier --to, or use --entry");
            }
        }
    }

    /// <summary>About how much room the times take.</summary>
    public long Bytes => _shapes.Bytes + _patterns.Bytes + _blocks.Bytes + _jitters.Count * 4L / 3;

    public void Write(Utf8JsonWriter json)
    {
        _stories.Write(json);
        _shapes.Write(json, "shapes");
        _patterns.Write(json, "patterns");
        _blocks.Write(json, "blocks");
        json.WritePropertyName("run");
        json.WriteRawValue(Repeats.Fold(_run));
        json.WriteNumber("jitterBytes", _jitterBytes);
        json.WriteBase64String("jitter", [.. _jitters]);
    }

    // The list is filled anew for each block.
    private static IEnumerable<List<Happening>> Blocks(IEnumerable<Happening> marks)
    {
        List<Happening> block = [];
        foreach (var mark in marks)
        {
            if (block is [.., var last] && mark.At != last.At && (block.Count >= MostInBlock || mark.At / Tick.Day != last.At / Tick.Day))
            {
                yield return block;
                block.Clear();
            }
            block.Add(mark);
        }
        if (block.Count > 0)
            yield return block;
    }

    private void Add(List<Happening> block)
    {
        var (shapes, start) = (new List<int>(block.Count), PageWindow.Milliseconds(block[0].Due));
        for (var (index, before) = (0, start); index < block.Count; index++)
        {
            var mark = block[index];
            var isAlone = (index == 0 || block[index - 1].At != mark.At) && (index + 1 == block.Count || block[index + 1].At != mark.At);
            var jitter = mark.Fate is Fate.Omitted or Fate.Skipped ? 0 : _jitter.Of(mark.Due) / TimeSpan.TicksPerMillisecond;
            for (var place = _jitterBytes - 1; place >= 0; place--)
                _jitters.Add((byte)(jitter >> (8 * place)));
            var (due, story) = (PageWindow.Milliseconds(mark.Due), _stories.Of(mark, jitter * TimeSpan.TicksPerMillisecond, isAlone));
            shapes.Add(_shapes[(mark.Fate, due - before, PageWindow.Milliseconds(mark.Lands) - jitter - due, story)]);
            before = due;
        }
        _run.Add(_blocks[(PageWindow.Seconds(start - _start), _patterns[Repeats.Fold(shapes)])]);
        _start = start;
    }
}
