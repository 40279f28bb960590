using System.Diagnostics;

namespace VirtualClock.Ambient.Tests;

/// <summary>Measures one tool on the corpus.</summary>
public static class Contest
{
    private const int MostRuns = 1000;
    private const int WarmUpRuns = 100;

    /// <summary>Prints a line for each bug: its name, the run that found it, the run that blamed its twin, and the twin's runs a second.</summary>
    /// <param name="explore">Runs a test up to so many times. It gives the number of the run that failed, or null.</param>
    public static void Run(Func<Func<Task>, int, int?> explore)
    {
        foreach (var race in RaceCorpus.All)
            explore(() => race.Run(true), WarmUpRuns);
        foreach (var race in RaceCorpus.All)
        {
            var found = explore(() => race.Run(false), MostRuns);
            var watch = Stopwatch.StartNew();
            var falseAlarm = explore(() => race.Run(true), MostRuns);
            Console.WriteLine(FormattableString.Invariant(
                $"{race.Name} {found ?? 0} {falseAlarm ?? 0} {(falseAlarm ?? MostRuns) / watch.Elapsed.TotalSeconds:F0}"));
        }
    }
}
