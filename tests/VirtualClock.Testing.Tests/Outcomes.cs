namespace VirtualClock.Testing.Tests;

/// <summary>Runs an assertion that must fail, and gives its message.</summary>
internal static class Outcomes
{
    public static string FailureOf(Action assertion) => Assert.Throws<ShouldAssertException>(assertion)!.Message;

    public static string MarbleFailure(Action<MarbleContext> body, Frame? frame = null, VirtualTimeClock? clock = null) =>
        FailureOf(() => MarbleTest.Run(body, frame, clock));

    /// <summary>Runs one body as a plain or as an async marble test.</summary>
    public static void RunMarbles(bool isAsync, Action<MarbleContext> body, Frame? frame = null, VirtualTimeClock? clock = null)
    {
        if (isAsync)
            MarbleTest.Run(async m => body(m), frame, clock);
        else
            MarbleTest.Run(body, frame, clock);
    }

    public static TimeSpan Ms(double count) => TimeSpan.FromMilliseconds(count);
}
