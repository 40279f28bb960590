using System.Collections;
using System.Diagnostics;
using System.Reflection;
using VirtualClock.Ambient;
using static VirtualClock.Ambient.FrameworkCall;

namespace VirtualClock;

/// <summary>Finds the beginning and the end of MSTest's tests and classes.</summary>
[StackTraceHidden]
internal static class Adapter
{
    private static readonly string[] Outputs = ["LogOutput", "LogError", "DebugTrace", "TestContextMessages", "ResultFiles"];

    public static object? Test(FrameworkCall call)
    {
        var (type, method) = ((Type)Read(call.Self, "Parent.ClassType")!, (MethodInfo)Read(call.Self, "MethodInfo")!);
        var row = (call.Arguments[0] ?? Read(call.Self, "Arguments")) is object?[] { Length: > 0 } values
            ? $"({string.Join(',', values)})"
            : "";
        var test = VirtualTest.For($"{type.Name}.{method.Name}{row}", method, type, type);
        return call.Return(test is null ? VirtualTest.InRealTime(call.ProceedAsync) : RunAsync(test, call));
    }

    public static object? ClassBegins(FrameworkCall call)
    {
        var type = (Type)Read(call.Self, "ClassType")!;
        var hasFixture = Read(call.Self, "ClassInitializeMethod") is not null
            || ((ICollection)Read(call.Self, "BaseClassInitMethods")!).Count > 0;
        return hasFixture && SharedClock.Open(type, type.Name, ClockOptions.Find(null, type, type.Assembly)) is { } shared
            ? call.Return(shared.RunAsync(call.ProceedAsync))
            : call.Proceed();
    }

    public static object? ClassEnds(FrameworkCall call) => Read(call.Self, "ClassType")! is var type && SharedClock.Of(type) is { } shared
        ? call.Return(shared.RunLastAsync(type, call.ProceedAsync))
        : call.Proceed();

    private static async Task<object?> RunAsync(VirtualTest test, FrameworkCall call)
    {
        var (result, start) = (default(object), Stopwatch.GetTimestamp());
        var failure = await test.RunAsync(async () => OutcomeOf(result = await call.ProceedAsync()) == "Passed");
        if (failure is null || (failure.RunError is null && OutcomeOf(result) is "Inconclusive" or "Ignored"))
            return result;
        if (failure.RunError is not null)
        {
            // A result gathers the exceptions that it is given, and what a released test has thrown is not the news.
            var failed = Activator.CreateInstance(call.ResultType)!;
            foreach (var output in result is null ? [] : Outputs)
                Write(failed, output, Read(result, output));
            if (failure.RunError is AggregateException && Read(result, "TestFailureException") is Exception own)
                Write(failed, "TestFailureException", own);
            Write(result = failed, "Outcome", Enum.Parse(Read(failed, "Outcome")!.GetType(), "Failed"));
            Write(result, "Duration", Stopwatch.GetElapsedTime(start));
            Write(result, "TestFailureException", failure.RunError);
        }
        Write(result!, "ExceptionMessage", $"{Read(result, "ExceptionMessage")}\n{failure.Note}");
        return result;
    }

    private static string? OutcomeOf(object? result) => Read(result, "Outcome")?.ToString();
}
