using System.Runtime.InteropServices;

namespace VirtualClock.Schedules;

/// <summary>Finds the instants within a year at which many entries start together.</summary>
internal static class PileUps
{
    public const int MostReported = 20;

    // Enough for a month of an hourly job, so that it meets the monthly ones.
    private const int MostRuns = 800;

    // Very many jobs share this number, which bounds the memory.
    private const int MostRunsInAll = 800_000;
    private const int FewestRuns = 4;
    private const int MostExamined = 200;

    /// <summary>
    /// The largest piles, each at its first instant and with the indexes of its entries. A pile is left out if larger ones name all of its
    /// entries. Those that run more often than hourly meet every other job, so they count only among themselves.
    /// </summary>
    public static IEnumerable<(long At, List<int> Entries)> Of(IReadOnlyList<VirtualDate> entries, long from, int least)
    {
        var to = Math.Min(from + 366 * Tick.Day, Tick.End);
        return entries.Index().GroupBy(each => Side.Timing(each.Item))
            .Select(same => new Job(same.First().Item.Compiled, [.. same.Select(each => each.Index)]))
            .GroupBy(job => Runs(job, from, to).Take(50).ToList() is { Count: 50 } runs && runs[^1] - runs[0] < 44 * Tick.Hour)
            .SelectMany(jobs => Among([.. jobs], from, to, least))
            .OrderByDescending(pile => pile.Entries.Count).Take(MostReported);
    }

    private static IEnumerable<(long At, List<int> Entries)> Among(List<Job> jobs, long from, long to, int least)
    {
        // The sum of the hashes tells which instants have the same jobs.
        var instants = new Dictionary<long, (int Count, long Sum)>();
        var runs = Math.Clamp(MostRunsInAll / jobs.Count, FewestRuns, MostRuns);
        foreach (var (index, job) in jobs.Index())
        {
            var hash = (long)HashCode.Combine(index) << 24 ^ HashCode.Combine(index, index);
            foreach (var run in Runs(job, from, to).Take(runs))
            {
                ref var pile = ref CollectionsMarshal.GetValueRefOrAddDefault(instants, run, out _);
                pile = (pile.Count + job.Entries.Count, pile.Sum + hash);
            }
        }
        var largest = instants.Where(pair => pair.Value.Count >= least)
            .GroupBy(pair => pair.Value, pair => pair.Key, (pile, times) => (pile.Count, At: times.Min()))
            .OrderByDescending(pile => pile.Count).ThenBy(pile => pile.At).Take(MostExamined);
        HashSet<int> named = [];
        foreach (var (_, at) in largest)
        {
            List<int> members = [.. jobs.Where(job => job.Entry.First(at, at + 1) == at).SelectMany(job => job.Entries).Order()];
            if (named.IsSupersetOf(members))
                continue;
            named.UnionWith(members);
            yield return (at, members);
        }
    }

    private static IEnumerable<long> Runs(Job job, long from, long to)
    {
        for (var (source, last) = (job.Entry.Open(from, to), -1L); source.MoveNext(); last = source.At)
        {
            if (source.At != last)
                yield return source.At;
        }
    }

    /// <summary>The entries that have one timing.</summary>
    private sealed record Job(CompiledEntry Entry, List<int> Entries);
}
