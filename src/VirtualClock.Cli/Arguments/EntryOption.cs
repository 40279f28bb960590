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
    public IReadOnlyList<VirtualDate> Pick(ParseResult parsed, ScheduleSource source, bool mustMatch)
    {
        if (parsed.GetValue(this) is not { Length: > 0 } names)
            return source.Entries;
        var ids = source.Entries.Select(entry => entry.Id).Distinct().ToList();
        var picked = new HashSet<string>();

        // An id is taken whole first, since that of a cron string is full of stars and commas.
        string[] Listed(string name) => Matching(name, ids).Count > 0 ? [name] : name.Split(',', StringSplitOptions.TrimEntries);
        foreach (var name in names.SelectMany(Listed))
        {
            var found = Matching(name, ids);
            if (found.Count == 0 && mustMatch)
                throw new ArgumentException($"{source.Name} has no entry '{name}'{Advice(name, ids)}");
            picked.UnionWith(found);
        }
        return [.. source.Entries.Where(entry => picked.Contains(entry.Id))];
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
