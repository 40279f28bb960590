using System.Diagnostics;

namespace VirtualClock.Ambient.Tests;

/// <summary>Measures one tool on the corpus.</summary>
public static class Contest
{
    private const int MostRuns = 1000;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    /// <summary>Prints for each bug its name, the run that found it, the run that blamed its twin, and the twin's runs a second.</summary>
    /// <param name="results">Where to print.</param>
    /// <param name="explore">Runs a test up to so many times. It gives the number of the run that failed, or null.</param>
    public static void Run(TextWriter results, Func<Func<Task>, int, int?> explore)
    {
        for (var watch = Stopwatch.StartNew(); watch.Elapsed < WarmUp;)
            explore(() => RaceCorpus.CheckThenActAcrossLocks(true), 100);
        foreach (var race in RaceCorpus.All)
        {
            var found = explore(() => race.Run(false), MostRuns);
            var watch = Stopwatch.StartNew();
            var falseAlarm = explore(() => race.Run(true), MostRuns);
            results.WriteLine(FormattableString.Invariant(
                $"{race.Name} {found ?? 0} {falseAlarm ?? 0} {(falseAlarm ?? MostRuns) / watch.Elapsed.TotalSeconds:F0}"));
        }
    }
}
