using System.Text.Json;
using VirtualClock.Schedules;

namespace VirtualClock.Cli.Tests;

/// <summary>A mark of a page, read back from its data in the plainest way.</summary>
internal sealed record StoredMark(Fate Fate, DateTimeOffset Due, DateTimeOffset Lands, TimeSpan Jitter, List<JsonElement> Lines)
{
    public static List<StoredMark> In(JsonElement lane, JsonElement page)
    {
        JsonElement Item(string table, int index) => lane.GetProperty(table)[index];
        var (jitters, width) = (lane.GetProperty("jitter").GetBytesFromBase64(), lane.GetProperty("jitterBytes").GetInt32());
        var (start, marks) = (DateTimeOffset.FromUnixTimeMilliseconds(page.GetProperty("from").GetInt64()), new List<StoredMark>());
        foreach (var block in Unfold(lane.GetProperty("run")).Select(index => Item("blocks", index)))
        {
            var due = start += Seconds(block[0]);
            foreach (var shape in Unfold(Item("patterns", block[1].GetInt32())).Select(index => Item("shapes", index)))
            {
                due += Seconds(shape[1]);
                var jitter = TimeSpan.FromMilliseconds(jitters.Skip(marks.Count * width).Take(width).Aggregate(0L, (a, b) => a * 256 + b));
                var lines = Item("stories", shape[3].GetInt32()).EnumerateArray().Select(line => Item("lines", line.GetInt32()));
                marks.Add(new((Fate)shape[0].GetInt32(), due, due + Seconds(shape[2]) + jitter, jitter, [.. lines]));
            }
        }
        return marks;
    }

    public string Explain(Zone zone) => string.Join("\n  ", Lines.Select(line => string.Concat(line.EnumerateArray().Select(
        (part, place) => place % 2 == 0 ? part.GetString() : $"{part}" switch
        {
            "shift" => TimeText.Span(Lands - Due),
            "jitter" => TimeText.Span(Jitter),
            var slot => TimeText.Readable(zone.At((slot == "lands" ? Lands : Due + Seconds(part)).UtcTicks)),
        }))));

    private static TimeSpan Seconds(JsonElement number) => TimeSpan.FromMilliseconds((long)(number.GetDecimal() * 1000));

    private static List<int> Unfold(JsonElement folded)
    {
        List<int> all = [];
        foreach (var item in folded.EnumerateArray())
        {
            var isCopy = item.ValueKind == JsonValueKind.Array;
            for (var left = isCopy ? item[1].GetInt32() : 1; left > 0; left--)
                all.Add(isCopy ? all[^item[0].GetInt32()] : item.GetInt32());
        }
        return all;
    }
}
