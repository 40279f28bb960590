using System.Buffers;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>A listing or a plan as one HTML page: the files in <c>Assets/</c> joined, with the data as JSON in them.</summary>
internal static partial class Page
{
    // What a browser still opens.
    private const long MostBytes = 100_000_000;
    private const long LongestWindow = 100 * 366 * Tick.Day;
    private const long MostLaneDays = 5_000_000;

    /// <summary>Shows the entries' occurrences; with a count, just so many of them, of which the last is at the window's end.</summary>
    public static void Write(Request request, DateTimeOffset from, DateTimeOffset to, int? count)
    {
        var window = Window(request, from, to);
        var last = request.Schedule.Occurrences(from, to).Take(count ?? 0).Where(each => each.At.UtcTicks == window.To - 1)
            .Select(each => (each.Id, each.DueAt.UtcTicks)).ToList();
        Write(request, window, "list", entry => count is null ? Happening.Of(entry, window) : Happening.Of(entry, window).Where(
            mark => !mark.Occurs || (mark.At >= window.From && (mark.At < window.To - 1 || last.Remove((entry.Id, mark.Due))))));
    }

    /// <summary>Shows what a plan made of them.</summary>
    public static void Write(Request request, Plan plan)
    {
        var window = Window(request, plan.From, plan.To);
        var byId = plan.Placed.Concat(plan.Rejected).ToLookup(planned => planned.Occurrence.Id);
        Write(request, window, "plan", entry => Happening.Of(entry, window, byId[entry.Id]));
    }

    /// <summary>The text with a space for each line break or tab, and a visible stand-in for other control characters.</summary>
    public static string OneLine(string text) => TextColumns.OneLine(text.ReplaceLineEndings(" ").Replace('\t', ' '));

    private static PageWindow Window(Request request, DateTimeOffset from, DateTimeOffset to)
    {
        if ((to - from).Ticks > LongestWindow)
            throw new ArgumentException("a page shows at most 100 years; give an earlier --to");
        if ((long)(to - from).Days * request.Entries.Count > MostLaneDays)
            throw new ArgumentException("a page shows at most 5 million days of entries; give an earlier --to, or pick some with --entry");
        return new PageWindow(from.UtcTicks, to.UtcTicks, request.Zone);
    }

    private static void Write(Request request, PageWindow window, string command, Func<VirtualDate, IEnumerable<Happening>> marksOf)
    {
        var buffer = new ArrayBufferWriter<byte>();
        var zones = request.Entries.Select(entry => entry.ResolvedZone).Prepend(window.Zone).DistinctBy(zone => zone.Id).ToList();

        // The default encoder leaves only ASCII, and no < that could end the script element.
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("command", command);
            json.WriteNumber("from", PageWindow.Milliseconds(window.From));
            json.WriteNumber("to", PageWindow.Milliseconds(window.To + TimeSpan.TicksPerMillisecond - 1));
            Write(json, "warnings", request.Source.Warnings.Select(warning => warning.ToString()));
            json.WriteStartArray("zones");
            zones.ForEach(zone => window.Write(json, zone));
            json.WriteEndArray();
            json.WriteStartArray("lanes");
            var (spent, room) = (0L, MostBytes);
            foreach (var (index, entry) in request.Entries.Index())
            {
                var stories = new Stories(entry, window, Stories.Allowance(index + 1, request.Entries.Count) - spent);
                var lane = new LaneData(entry, window, marksOf(entry), stories, room);
                (spent, room) = (spent + stories.Cost, room - lane.Bytes);
                json.WriteStartObject();
                Describe(json, entry);
                json.WriteNumber("zone", zones.FindIndex(zone => zone.Id == entry.Zone));
                lane.Write(json);
                json.WriteEndObject();
            }
            json.WriteEndArray();
            json.WriteEndObject();
        }
        request.Terminal.Out.Write(Join(OneLine(request.Source.Title), Encoding.UTF8.GetString(buffer.WrittenSpan)));
    }

    private static void Describe(Utf8JsonWriter json, VirtualDate entry)
    {
        const int Longest = 600;
        var about = entry.Describe();
        json.WriteString("id", OneLine(entry.Id));
        json.WriteString("about", OneLine(about.Length > Longest ? $"{about[..Longest]}..." : about));
        json.WriteNumber("lasts", entry.Duration.TotalMilliseconds);
        Write(json, "flags", entry.Flags);
    }

    private static void Write(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
            json.WriteStringValue(OneLine(text));
        json.WriteEndArray();
    }

    // In one pass, so that nothing in the user's text is taken for a slot.
    private static string Join(string title, string data)
    {
        var page = Asset("page.html");
        var scripts = Slot().Matches(page).Where(slot => slot.Groups["script"].Success).Select(slot => Asset(slot.Groups["script"].Value));
        var hashes = scripts.Select(script => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'");
        return Slot().Replace(page, slot => slot.Value switch
        {
            "{{title}}" => WebUtility.HtmlEncode(title),
            "{{data}}" => data,
            "{{hashes}}" => string.Join(' ', hashes),
            _ when slot.Groups["script"].Success => $"<script>{Asset(slot.Groups["script"].Value)}</script>",
            _ => $"<style>{Asset(slot.Groups["style"].Value)}</style>",
        });
    }

    private static string Asset(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex("""\{\{\w+\}\}|<script src="(?<script>[^"]+)"></script>|<link rel="stylesheet" href="(?<style>[^"]+)">""")]
    private static partial Regex Slot();
}
