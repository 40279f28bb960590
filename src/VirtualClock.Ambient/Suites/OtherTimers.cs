using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock.Ambient;

/// <summary>
/// The timers and threads of the process that wait on real time. A test that depends on one fails with no word of clocks, so its failure
/// lists them. Whether it does depend on one cannot be seen. Thread-safe.
/// </summary>
internal static class OtherTimers
{
    private const int MostListed = 4;
    private const int MostKept = 200;

    private static readonly ConditionalWeakTable<object, Started> Outside = [];
    private static readonly List<(string Test, WeakReference<ILeftover> Work)> LeftBehind = [];

    /// <summary>Whether a test framework's package is in use. Until then nothing is noted, since each note costs a stack trace.</summary>
    public static bool AreNoted { get; set; }

    /// <summary>Notes a timer, or the task of a delay, that is armed outside runs.</summary>
    public static T Note<T>(T timer, string kind)
        where T : class
    {
        if (AreNoted && !Outside.TryGetValue(timer, out _) && UserCode.PlaceIn(new StackTrace()) is { } place)
            Outside.TryAdd(timer, new($"{kind} in {place}, which was started outside any run"));
        return timer;
    }

    /// <summary>Ends a test's clock. What still waits on it goes on in real time, as it would have without the package.</summary>
    public static void LetGo(VirtualTimeClock clock, string test)
    {
        foreach (var work in clock.Leftovers.GoOnInRealTime())
        {
            using var locked = Gate.Enter(LeftBehind);
            if (LeftBehind.Count >= MostKept)
                LeftBehind.RemoveAll(each => !each.Work.TryGetTarget(out var old) || !old.Names.Any());
            LeftBehind.Add((test, new(work)));
        }
    }

    /// <summary>Lines for a failure, or none.</summary>
    public static string[] Describe()
    {
        (string Test, WeakReference<ILeftover> Work)[] left;
        using (Gate.Enter(LeftBehind))
            left = [.. LeftBehind];
        var all = Outside.Where(each => each.Key is Task { IsCompleted: false } or AmbientTimer { WaitsOutsideRuns: true })
            .Select(each => each.Value.Text)
            .Concat(left.SelectMany(each =>
                each.Work.TryGetTarget(out var work) ? work.Names.Select(name => $"{name}, which {each.Test} left behind") : []))
            .Distinct()
            .ToList();
        return all.Count == 0 ? [] :
        [
            "These wait on real time, and not on this test's clock:",
            .. all.Take(MostListed).Select(line => "  " + line),
            .. all.Count > MostListed ? [$"  and {all.Count - MostListed} more"] : Array.Empty<string>(),
            "If the test depends on one, as on a static singleton or a host that outlives it, create that in the test or in a shared " +
            "fixture under [VirtualTime], or mark the test [RealTime].",
        ];
    }

    private sealed record Started(string Text);
}
