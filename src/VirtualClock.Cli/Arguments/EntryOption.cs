using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary><c>--entry</c>, which picks entries by id.</summary>
internal sealed class EntryOption : Option<string[]>
{
    private const int MostNamed = 10;

    public EntryOption()
        : base("--entry", "-e") => (Description, HelpName) = ("Only this entry; * stands for any text. It can be repeated", "id");

    /// <summary>The entries that were asked for, in the order of the source; all if the option is not given.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="source">The entries to pick from.</param>
    /// <param name="mustMatch">Whether a name that picks nothing is a mistake.</param>
    public IReadOnlyList<VirtualDate> Pick(ParseResult parsed, ScheduleSource source, bool mustMatch) =>
        Pick(parsed, [source], mustMatch) is { } picked
            ? [.. source.Entries.Where(entry => picked.Contains(entry.Id) || picked.Contains(source.Origin(entry.Id).Id))]
            : source.Entries;

    /// <summary>The ids that were asked for, with or without their files; null if the option is not given.</summary>
    public HashSet<string>? Pick(ParseResult parsed, ScheduleSource[] sources, bool mustMatch)
    {
        if (parsed.GetValue(this) is not { Length: > 0 } names)
            return null;
        var ids = sources.SelectMany(source => source.Entries, (source, entry) => source.Origin(entry.Id).Id).Distinct().ToList();
        var withFiles = sources.SelectMany(source => source.Entries, (_, entry) => entry.Id).ToList();
        var picked = new HashSet<string>();
        List<string> Find(string name) => Matching(name, ids) is [_, ..] own ? own : Matching(name, withFiles);

        // An id is taken whole first, since that of a cron string is full of stars and commas.
        foreach (var name in names.SelectMany(name => Find(name).Count > 0 ? [name] : name.Split(',', StringSplitOptions.TrimEntries)))
        {
            var found = Find(name);
            if (found.Count == 0 && mustMatch)
                throw new ArgumentException($"{sources[^1].Name} has no entry '{name}'{Advice(name, ids)}");
            picked.UnionWith(found);
        }
        return picked;
    }

    private static List<string> Matching(string name, List<string> ids)
    {
        if (ids.Contains(name))
            return [name];
        var pieces = name.Split('*');
        return ids.FindAll(id => Fits(id, pieces));
    }

    private static bool Fits(ReadOnlySpan<char> id, string[] pieces)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        if (pieces.Length == 1 || !id.StartsWith(pieces[0], AnyCase))
            return pieces.Length == 1 && id.Equals(pieces[0], AnyCase);
        id = id[pieces[0].Length..];
        foreach (var piece in pieces[1..^1])
        {
            if (id.IndexOf(piece, AnyCase) is not (>= 0 and var index))
                return false;
            id = id[(index + piece.Length)..];
        }
        return id.EndsWith(pieces[^1], AnyCase);
    }

    private static string Advice(string name, List<string> ids) =>
        Spelling.Nearest(name, ids) is { } near ? $"; did you mean '{near}'?"
        : Matching($"*{name}*", ids).Count > 0 ? $"; for the ids that contain it, write --entry {Words.Quoted($"*{name}*")}"
        : ids.Count == 0 ? ", nor any other"
        : $"; it has {string.Join(", ", ids.Take(MostNamed).Select(id => $"'{id}'"))}"
            + (ids.Count > MostNamed ? $" and {English.Number(ids.Count - MostNamed)} more" : "");
}
