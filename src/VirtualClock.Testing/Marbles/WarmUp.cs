using System.Reactive.Linq;

namespace VirtualClock.Testing;

/// <summary>
/// A process's first marble test spends nearly all its time being compiled. So while its thread starts the tracking of runs, another
/// core plays a small test, which compiles most of what comes after.
/// </summary>
internal static class WarmUp
{
    private static int _hasBegun;

    public static void Begin()
    {
        if (_hasBegun == 0 && Interlocked.Exchange(ref _hasBegun, 1) == 0 && Environment.ProcessorCount > 1)
            new Thread(Play) { IsBackground = true, Name = "VirtualClock warm-up" }.UnsafeStart();
    }

    private static void Play()
    {
        try
        {
            var m = new MarbleContext(new Stage(new VirtualTimeClock(), Frame.Millisecond, null));
            m.Stage.Perform(() =>
            {
                var source = m.Cold("-a|");
                m.Expect(source.Select(key => key)).ToBe("-a|");
                m.ExpectSubscriptions(source).ToBe("^-!");
                m.Stage.RunOut();
            });
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A missing assembly, say, is for the user's own test to report.
        }
    }
}
