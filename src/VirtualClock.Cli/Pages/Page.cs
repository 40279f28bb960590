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
    // What keeps a page under 5 MB, and quick to open.
    private const long MostBytes = 4_600_000;
    private const long MostItems = 600_000;

    private const long LongestWindow = 100 * 366 * Tick.Day;
    private const long MostLaneDays = 5_000_000;

    /// <summary>Shows the entries' occurrences.</summary>
    public static void Write(Request request, DateTimeOffset from, DateTimeOffset to) => Write(request, from, to, "list", Happening.Of);

    /// <summary>Shows what a plan made of them.</summary>
    public static void Write(Request request, Plan plan)
    {
        var byId = plan.Placed.Concat(plan.Rejected).ToLookup(planned => planned.Occurrence.Id);
        Write(request, plan.From, plan.To, "plan", entry => Happening.Of(entry, byId[entry.Id], plan.To.UtcTicks));
    }

    private static void Write(
        Request request, DateTimeOffset from, DateTimeOffset to, string command, Func<VirtualDate, Happening.Source> sourceOf)
    {
        var window = new PageWindow(from.UtcTicks, to.UtcTicks, request.Zone);
        if (window.To - window.From > LongestWindow)
            throw new ArgumentException("a page shows at most 100 years; give an earlier --to");
        var days = window.Days();
        if ((long)days.Length * request.Entries.Count > MostLaneDays)
            throw new ArgumentException("a page shows at most 5 million days of entries; give an earlier --to, or pick some with --entry");
        var lanes = request.Entries.Select(entry => new Lane(entry, sourceOf(entry), days)).ToList();
        var title = TextColumns.OneLine(request.Source.Title);
        request.Terminal.Out.Write(Join(title, Data(request, command, window, lanes)));
    }

    private static string Data(Request request, string command, PageWindow window, List<Lane> lanes)
    {
        var (buffer, fitted) = (new ArrayBufferWriter<byte>(), Fit(lanes, window));
        var zones = lanes.Select(lane => lane.Entry.ResolvedZone).Prepend(window.Zone).DistinctBy(zone => zone.Id).ToList();

        // The default encoder leaves only ASCII, and no < that could end the script element.
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            json.WriteString("command", command);
            json.WriteNumber("from", PageWindow.Milliseconds(window.From));
            json.WriteNumber("to", PageWindow.Milliseconds(window.To + TimeSpan.TicksPerMillisecond - 1));
            Write(json, "warnings", request.Source.Warnings.Take(100).Select(warning => warning.ToString()));
            json.WriteStartArray("zones");
            zones.ForEach(zone => window.Write(json, zone));
            json.WriteEndArray();
            json.WriteStartArray("lanes");
            foreach (var lane in lanes)
            {
                json.WriteStartObject();
                Describe(json, lane.Entry);
                json.WriteNumber("zone", zones.FindIndex(zone => zone.Id == lane.Entry.Zone));
                fitted[lane].Write(json);
                json.WriteEndObject();
            }
            json.WriteEndArray();
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    // The lightest lanes go first, so that what they leave of their share goes to the others.
    private static Dictionary<Lane, LaneData> Fit(List<Lane> lanes, PageWindow window)
    {
        const int Frame = 60;
        using var descriptions = new Utf8JsonWriter(Stream.Null, new JsonWriterOptions { SkipValidation = true });
        lanes.ForEach(lane => Describe(descriptions, lane.Entry));
        var bytes = MostBytes - descriptions.BytesPending - (long)Frame * lanes.Count;
        var (items, fitted) = (MostItems, new Dictionary<Lane, LaneData>());
        foreach (var lane in lanes.OrderBy(lane => lane.Total))
        {
            var left = lanes.Count - fitted.Count;
            var data = fitted[lane] = lane.Fit(window, items / left, bytes / left);
            (items, bytes) = (items - data.Items, bytes - data.Bytes);
        }
        return fitted;
    }

    private static void Describe(Utf8JsonWriter json, VirtualDate entry)
    {
        const int Longest = 600;
        var about = entry.Describe();
        json.WriteString("id", TextColumns.OneLine(entry.Id));
        json.WriteString("about", TextColumns.OneLine(about.Length > Longest ? $"{about[..Longest]}..." : about));
        json.WriteNumber("lasts", entry.Duration.TotalMilliseconds);
        json.WriteString("lastsText", TimeText.Span(entry.Duration));
        Write(json, "flags", entry.Flags);
    }

    private static void Write(Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (var text in texts)
            json.WriteStringValue(TextColumns.OneLine(text));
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
