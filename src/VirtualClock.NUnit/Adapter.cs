using System.Diagnostics;
using System.Reflection;
using NUnit.Framework.Interfaces;
using NUnit.Framework.Internal;
using NUnit.Framework.Internal.Execution;
using VirtualClock.Ambient;

namespace VirtualClock;

/// <summary>Finds the beginning and the end of NUnit's tests and fixtures.</summary>
[StackTraceHidden]
internal static class Adapter
{
    public static object? Test(FrameworkCall call)
    {
        if (((NUnit.Framework.Internal.Execution.WorkItem)call.Self).Test is TestMethod { TypeInfo.Type: { } type } test
            && VirtualTest.For(test.FullName, test.Method.MethodInfo, type, test.Parent, test.Parent?.Parent) is { } virtualTest)
        {
            test.Method = OnVirtualTime.Decorate(test.Method, virtualTest);
        }
        return call.Proceed();
    }

    // A set-up fixture stays on real time. All tests of its namespace would otherwise share one clock.
    public static object? FixtureBegins(FrameworkCall call)
    {
        var work = (CompositeWorkItem)call.Self;
        if (work.Test is not TestFixture { TypeInfo.Type: var type } fixture)
            return call.Proceed();
        SharedClock? shared = null;
        Guard(work, FailureSite.SetUp, () =>
        {
            if ((shared = SharedClock.Open(fixture, fixture.Name, ClockOptions.Find(null, type, type.Assembly))) is null)
                call.Proceed();
            else
                shared.Run(() => call.Proceed());
        });
        if (shared is null)
            return null;
        work.Context.UpdateContextFromEnvironment();
        if (fixture.OneTimeSetUpMethods.Length == 0 && !shared.Clock.WasUsed && !HoldsResources(fixture.Fixture))
            shared.Close(fixture);
        return null;
    }

    public static object? FixtureEnds(FrameworkCall call)
    {
        var work = (CompositeWorkItem)call.Self;
        if (SharedClock.Of(work.Test) is not { } shared)
            return call.Proceed();

        // The framework's method begins by putting back the fixture's own contexts, which must be the run's by then.
        work.Context.EstablishExecutionEnvironment();
        Guard(work, FailureSite.TearDown, () => shared.Run(() =>
        {
            work.Context.UpdateContextFromEnvironment();
            call.Proceed();
        }));
        shared.Close(work.Test);
        return null;
    }

    private static void Guard(CompositeWorkItem work, FailureSite site, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            work.Result.RecordException(error, site);
        }
    }

    // One instance serves all tests, and what its constructor has made may start its timers only when a test first uses it.
    private static bool HoldsResources(object? instance)
    {
        for (var type = instance?.GetType(); type is not null; type = type.BaseType)
        {
            const BindingFlags Fields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
            if (type.GetFields(Fields).Any(field => field.GetValue(instance) is IAsyncDisposable))
                return true;
        }
        return false;
    }
}
