global using static VirtualClock.Ambient.Tests.Spans;

namespace VirtualClock.Ambient.Tests;

/// <summary>Where in a run some code blocks.</summary>
public enum Place
{
    Body,
    Pool,
    Thread,
    MarbleTest,
}

internal static class Spans
{
    public static readonly TimeSpan Second = TimeSpan.FromSeconds(1);
    public static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    public static readonly TimeSpan Hour = TimeSpan.FromHours(1);
    public static readonly TimeSpan Never = Timeout.InfiniteTimeSpan;

    /// <summary>How long a test waits, in real time, for what should come at once.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    /// <summary>Whether the calling code sees the real date. Clocks in these tests start in 2000.</summary>
    public static bool IsRealTime => DateTime.UtcNow.Year > 2020;

    /// <summary>The virtual time that a body takes on a new clock.</summary>
    public static TimeSpan TimeOf(Func<Task> body)
    {
        var clock = new VirtualTimeClock();
        clock.Run(body);
        return clock.Elapsed;
    }

    /// <summary>The virtual time that blocking code takes beside a heartbeat, in a run that must be repeatable.</summary>
    public static TimeSpan TimeOfBlocking(Place place, Action code)
    {
        var (clock, took) = (new VirtualTimeClock(), TimeSpan.Zero);
        void Measure()
        {
            using var heartbeat = new Timer(_ => { }, null, Minute * 7, Minute * 7);
            code();
            took = clock.Elapsed;
        }

        if (place == Place.MarbleTest)
            Testing.MarbleTest.Run(_ => Measure(), clock: clock);
        else if (place == Place.Pool)
            clock.Run(() => Task.Run(Measure));
        else
            InRun(_ => (place == Place.Body ? Measure : new Action(() => Started(Measure).Join()))(), clock);
        clock.IsRepeatable.ShouldBeTrue();
        return took;
    }

    public static Thread Started(Action work)
    {
        var thread = new Thread(work.Invoke);
        thread.Start();
        return thread;
    }

    public static void InRun(Action<VirtualTimeClock> body, VirtualTimeClock? clock = null)
    {
        clock ??= new VirtualTimeClock();
        clock.Run(() =>
        {
            body(clock);
            return Task.CompletedTask;
        });
    }
}
