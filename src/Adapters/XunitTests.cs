using System.Diagnostics;
using VirtualClock.Ambient;

namespace VirtualClock;

/// <summary>What both versions of xUnit do alike: they gather a test's exceptions in an aggregator.</summary>
[StackTraceHidden]
internal static class XunitTests
{
    /// <param name="test">The test, or null if it is on real time.</param>
    /// <param name="call">The framework's method that runs it once.</param>
    /// <param name="aggregator">Where that method puts its exceptions.</param>
    /// <param name="resultAfter">That method's result, for a run that was broken off after some real time.</param>
    public static object? Run(VirtualTest? test, FrameworkCall call, object aggregator, Func<TimeSpan, object> resultAfter)
    {
        Exception? Thrown() => (Exception?)FrameworkCall.Call(aggregator, "ToException");

        async Task<object?> RunAsync()
        {
            var (result, start) = (default(object), Stopwatch.GetTimestamp());
            var failure = await test.RunAsync(async () =>
            {
                result = await call.ProceedAsync();
                return Thrown() is null;
            });
            if (failure is not null)
            {
                // What a test throws as its failed run releases it is not the news.
                var (thrown, own) = (Thrown(), failure.RunError is null or AggregateException);
                if (!own)
                    FrameworkCall.Call(aggregator, "Clear");
                if (failure.RunError is not null)
                    FrameworkCall.Call(aggregator, "Add", failure.RunError);
                if ((failure.RunError ?? thrown!) is var error && !IsSkip(error) && !RuntimeInternals.TryAppend(error, failure.Note))
                    FrameworkCall.Call(aggregator, "Add", new InvalidOperationException(failure.Note));
            }
            return result ?? resultAfter(Stopwatch.GetElapsedTime(start));
        }

        return test is null || Thrown() is not null ? call.Proceed() : call.Return(RunAsync());
    }

    // The message of such an exception is the reason for the skip.
    private static bool IsSkip(Exception error) =>
        error.GetType().Name.Contains("Skip", StringComparison.Ordinal)
        || error.Message.StartsWith("$XunitDynamicSkip$", StringComparison.Ordinal);
}
