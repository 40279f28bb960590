using System.Text.RegularExpressions;

namespace VirtualClock.Schedules;

/// <summary>An entry of a comparison, with what identifies it there.</summary>
/// <param name="entry">The entry.</param>
/// <param name="file">Its file's path within the folder that is compared; empty if there are no folders.</param>
/// <param name="index">Its place among the entries of its side.</param>
internal sealed partial class FiledEntry(VirtualDate entry, string file, int index)
{
    public VirtualDate Entry => entry;

    public string File => file;

    public int Index => index;

    /// <summary>
    /// The id without the number that a reader gives to a repeated one, since that changes with the order. It is empty for a cron string
    /// that is its own id.
    /// </summary>
    public string Name { get; } = entry.Due is [CronRule rule] && rule.Expression.Trim() == entry.Id.Trim() ? ""
        : entry.Id.EndsWith(')') ? Number().Replace(entry.Id, "")
        : entry.Id;

    /// <inheritdoc cref="Side.Timing"/>
    public VirtualDate Timing => field ??= Side.Timing(entry);

    [GeneratedRegex(@" \([0-9]{1,3}\)\z")]
    private static partial Regex Number();
}
