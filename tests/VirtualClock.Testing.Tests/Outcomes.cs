namespace VirtualClock.Testing.Tests;

/// <summary>Runs an assertion that must fail, and gives its message.</summary>
internal static class Outcomes
{
    public static string FailureOf(Action assertion) => Assert.Throws<ShouldAssertException>(assertion)!.Message;

    public static string MarbleFailure(Action<MarbleContext> body, Frame? frame = null, VirtualTimeClock? clock = null) =>
        FailureOf(() => MarbleTest.Run(body, frame, clock));

    public static TimeSpan Ms(double count) => TimeSpan.FromMilliseconds(count);
}
