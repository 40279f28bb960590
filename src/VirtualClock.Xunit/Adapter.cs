using System.Collections;
using System.Diagnostics;
using System.Reflection;
using VirtualClock.Ambient;
using static VirtualClock.Ambient.FrameworkCall;

namespace VirtualClock;

/// <summary>Finds the beginning and the end of xUnit 2's tests and fixtures.</summary>
[StackTraceHidden]
internal static class Adapter
{
    public static object? Test(FrameworkCall call)
    {
        var type = (Type)Read(call.Self, "TestClass")!;
        var test = VirtualTest.For(
            (string)Read(call.Self, "DisplayName")!,
            (MethodInfo)Read(call.Self, "TestMethod")!,
            type,
            type,
            Read(call.Self, "TestCase.TestMethod.TestClass.TestCollection.UniqueID"));
        return XunitTests.Run(test, call, call.Arguments[0]!, took => Tuple.Create((decimal)took.TotalSeconds, ""));
    }

    public static object? ClassBegins(FrameworkCall call)
    {
        var type = (Type)Read(call.Self, "Class.Type")!;
        var options = ClockOptions.Find(null, type, type.Assembly);
        var shared = SharedClock.Open(type, type.Name, options, Read(call.Self, "TestClass.TestCollection.UniqueID"));
        return Build(call, shared, type, "ClassFixtureMappings");
    }

    public static object? ClassEnds(FrameworkCall call) => Dispose(call, Read(call.Self, "Class.Type")!);

    public static object? CollectionBegins(FrameworkCall call)
    {
        if (Read(call.Self, "TestCollection.CollectionDefinition.Type") is not Type type)
            return call.Proceed();
        var scope = Read(call.Self, "TestCollection.UniqueID")!;
        var shared = SharedClock.Open(scope, type.Name, ClockOptions.Find(null, type, type.Assembly));
        return Build(call, shared, scope, "CollectionFixtureMappings");
    }

    public static object? CollectionEnds(FrameworkCall call) => Dispose(call, Read(call.Self, "TestCollection.UniqueID")!);

    private static object? Build(FrameworkCall call, SharedClock? shared, object scope, string fixtures) =>
        Run(call, shared, scope, isKept: () => ((ICollection)Read(call.Self, fixtures)!).Count > 0);

    private static object? Dispose(FrameworkCall call, object scope) => Run(call, SharedClock.Of(scope), scope, isKept: () => false);

    private static object? Run(FrameworkCall call, SharedClock? shared, object scope, Func<bool> isKept)
    {
        async Task RunAsync()
        {
            try
            {
                await shared.RunAsync(call.ProceedAsync);
            }
            catch (Exception error)
            {
                Call(Read(call.Self, "Aggregator")!, "Add", error);
            }
            if (!isKept())
                shared.Close(scope);
        }

        return shared is null ? call.Proceed() : RunAsync();
    }
}
