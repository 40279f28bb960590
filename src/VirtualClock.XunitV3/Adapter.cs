using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;
using VirtualClock.Ambient;
using static VirtualClock.Ambient.FrameworkCall;

namespace VirtualClock;

/// <summary>Finds the beginning and the end of xUnit v3's tests and fixtures.</summary>
[StackTraceHidden]
internal static class Adapter
{
    private static readonly ConditionalWeakTable<object, object> ScopeOfFixtures = [];

    private static object Context =>
        Type.GetType("Xunit.TestContext, xunit.v3.core", throwOnError: true)!.GetProperty("Current")!.GetValue(null)!;

    public static object? Test(FrameworkCall call)
    {
        var type = (Type)Read(Context, "TestClass.Class")!;
        var test = VirtualTest.For(
            (string)Read(Context, "Test.TestDisplayName")!,
            (MethodInfo)Read(Context, "TestMethod.Method")!,
            type,
            type,
            Read(Context, "TestCollection.UniqueID"));
        return XunitTests.Run(test, call, Read(call.Arguments[0], "Aggregator")!, took => took);
    }

    // Those of the assembly stay on real time. All tests would otherwise share one clock.
    public static object? FixturesBegin(FrameworkCall call)
    {
        var collection = Read(Context, "TestCollection.UniqueID");
        if (collection is null || Read(Context, "TestMethod") is not null || !((IEnumerable<Type>)call.Arguments[0]!).Any())
            return call.Proceed();
        var testClass = (Type?)Read(Context, "TestClass.Class");
        var type = testClass ?? (Type?)Read(Context, "TestCollection.CollectionDefinition");
        var options = ClockOptions.Find(null, type, (Assembly)Read(Context, "TestAssembly.Assembly")!);
        if (SharedClock.Open(testClass ?? collection, type?.Name ?? "its collection", options, collection) is not { } shared)
            return call.Proceed();
        ScopeOfFixtures.AddOrUpdate(call.Self, testClass ?? collection);
        return call.Return(shared.RunAsync(call.ProceedAsync));
    }

    public static object? FixturesEnd(FrameworkCall call)
    {
        if (!ScopeOfFixtures.TryGetValue(call.Self, out var scope) || SharedClock.Of(scope) is not { } shared)
            return call.Proceed();
        return call.Return(shared.RunLastAsync(scope, call.ProceedAsync));
    }
}
