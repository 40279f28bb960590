using System.Reflection;
using static System.FormattableString;

namespace VirtualClock.Ambient;

/// <summary>Why a test on virtual time failed.</summary>
/// <param name="RunError">What the run itself threw, such as a stall. If null, the framework has the test's own exception.</param>
/// <param name="Note">What to add to the message: the virtual time, what replays the failure, and timers that are not the test's.</param>
internal sealed record TestFailure(Exception? RunError, string Note);

/// <summary>Runs one test of any framework on its clock, from its constructor to its disposal, once for each seed.</summary>
internal sealed class VirtualTest(string name, ClockOptions options, SharedClock? shared)
{
    /// <summary>Null for a test on real time.</summary>
    /// <param name="name">The test's name, with its data row.</param>
    /// <param name="method">Its method.</param>
    /// <param name="type">Its class, which may have inherited that method.</param>
    /// <param name="scopes">What may have shared fixtures, innermost first.</param>
    public static VirtualTest? For(string name, MethodInfo method, Type type, params object?[] scopes) =>
        ClockOptions.Find(method, type, type.Assembly) is { } options ? new(name, options, SharedClock.Of(scopes)) : null;

    /// <summary>Calls a test on real time. The framework may have given it the context of a shared fixture's run.</summary>
    public static async Task<T> InRealTime<T>(Func<Task<T>> test)
    {
        (CurrentRun.IsLeft, RunFlow.Value) = (true, null);
        return await test();
    }

    /// <summary>Runs it on the calling thread. Null if it passed.</summary>
    /// <param name="passes">Has the framework run the test once. False if that failed, or was skipped.</param>
    public TestFailure? Run(Func<bool> passes)
    {
        using var turn = shared?.Take();
        return TryEachSeed(clock =>
        {
            var hasPassed = false;
            PlainRun.Execute(clock, "the test", () => hasPassed = passes());
            return Task.FromResult(hasPassed);
        }).GetAwaiter().GetResult();
    }

    /// <inheritdoc cref="Run"/>
    public async Task<TestFailure?> RunAsync(Func<Task<bool>> passes)
    {
        using var turn = shared is null ? null : await shared.TakeAsync().ConfigureAwait(false);
        return await TryEachSeed(clock => clock.RunAsync(passes)).ConfigureAwait(false);
    }

    private async Task<TestFailure?> TryEachSeed(Func<VirtualTimeClock, Task<bool>> run)
    {
        var (clock, before) = (default(VirtualTimeClock), shared?.Clock.Elapsed ?? TimeSpan.Zero);
        try
        {
            // A test changes the fixtures that it shares, so it cannot be repeated on them.
            foreach (var seed in shared is null ? ClockOptions.Seeds : [null])
            {
                LetGo(clock);
                clock = shared is null ? options.NewClock(name, seed) : Join(shared);
                if (!await run(clock).ConfigureAwait(false))
                    return new(null, Note(clock, hasWaited: clock.Elapsed > before));
            }
            return null;
        }
        catch (Exception error)
        {
            return new(error, clock is null ? "" : Note(clock, hasWaited: error is not AggregateException));
        }
        finally
        {
            LetGo(clock);
        }
    }

    private VirtualTimeClock Join(SharedClock fixture)
    {
        if (!options.IsAssemblys && ((options.Start ?? fixture.Options.Start) != fixture.Options.Start
            || (options.Zone ?? fixture.Options.Zone) != fixture.Options.Zone))
        {
            throw new InvalidOperationException(
                $"{name} shares the clock of {fixture.Name}, so it cannot have a Start or a Zone of its own. " +
                "Put them in the [VirtualTime] of that class or collection, or move the test to a class without shared fixtures.");
        }
        options.ApplyTo(fixture.Clock);
        return fixture.Clock;
    }

    private void LetGo(VirtualTimeClock? clock)
    {
        if (clock is not null && shared is null)
            OtherTimers.LetGo(clock, name);
    }

    // A test that has not waited cannot have missed a timer.
    private string Note(VirtualTimeClock clock, bool hasWaited)
    {
        List<string> variables = [];
        if (clock.Faults is { } faults)
            variables.Add(Invariant($"{ClockOptions.SeedVariable}={faults.Seed}"));
        if (clock.HasDrawnRandom)
            variables.Add(Invariant($"{ClockOptions.RandomVariable}={clock.RandomSeed}"));
        var chosen = shared?.Options ?? options;
        if (chosen.Start is { } start && (start != chosen.Attribute.Start || !char.IsDigit(start[0])))
            variables.Add(Invariant($"{ClockOptions.StartVariable}={clock.Start:yyyy-MM-dd'T'HH:mm:ssK}"));
        if (chosen.Zone != chosen.Attribute.Zone)
            variables.Add($"{ClockOptions.ZoneVariable}={chosen.Zone}");
        List<string> lines =
        [
            $"The virtual time was {clock}.",
            variables.Count == 0 ? "To replay it, run the test again." : $"To replay it, set {string.Join(' ', variables)}.",
        ];
        if (shared is not null)
            lines.Add($"It shares its clock with the other tests of {shared.Name}, so a replay needs those that ran before it.");
        if (clock is { HasRepeatedReading: true, Ticking: false })
            lines.Add("Some of its timestamps were equal. If the code orders events by them, write [VirtualTime(Ticking = true)].");
        if (!clock.IsRepeatable)
            lines.Add($"A replay may differ: {clock.Disorder.Explain()}.");
        return string.Join('\n', [.. lines, .. hasWaited ? OtherTimers.Describe() : []]);
    }
}
