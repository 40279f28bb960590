using Mono.Cecil;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>A method of a test framework that is diverted to an adapter.</summary>
/// <param name="Target">The adapter's assembly and method.</param>
/// <param name="Type">The framework's class.</param>
/// <param name="Method">Its instance method.</param>
/// <param name="Parameters">How many parameters that has.</param>
internal sealed record FrameworkHook(string Target, string Type, string Method, int Parameters)
{
    public bool Fits(MethodDefinition method) =>
        method is { HasThis: true, HasGenericParameters: false } && (method.DeclaringType.Name, method.Name) == (Type, Method)
        && method.Parameters.Count == Parameters;
}

/// <summary>Where each test framework begins and ends a test, and builds and disposes its fixtures.</summary>
internal static class FrameworkHooks
{
    public static readonly string[] Adapters = ["VirtualClock.NUnit", "VirtualClock.Xunit", "VirtualClock.XunitV3", "VirtualClock.MSTest"];

    /// <summary>The hooks of an assembly, if the tests have its adapter.</summary>
    public static FrameworkHook[] In(string assembly, Predicate<string> isInOutput) =>
        All(assembly) is [var first, ..] all && isInOutput(first.Target.Split(':')[0]) ? all : [];

    private static FrameworkHook[] All(string assembly) => assembly switch
    {
        "nunit.framework" =>
        [
            new("VirtualClock.NUnit:Test", "SimpleWorkItem", "MakeTestCommand", 0),
            new("VirtualClock.NUnit:FixtureBegins", "CompositeWorkItem", "PerformOneTimeSetUp", 0),
            new("VirtualClock.NUnit:FixtureEnds", "CompositeWorkItem", "PerformOneTimeTearDown", 0),
        ],
        "xunit.execution.dotnet" =>
        [
            new("VirtualClock.Xunit:Test", "XunitTestRunner", "InvokeTestAsync", 1),
            new("VirtualClock.Xunit:ClassBegins", "XunitTestClassRunner", "AfterTestClassStartingAsync", 0),
            new("VirtualClock.Xunit:ClassEnds", "XunitTestClassRunner", "BeforeTestClassFinishedAsync", 0),
            new("VirtualClock.Xunit:CollectionBegins", "XunitTestCollectionRunner", "AfterTestCollectionStartingAsync", 0),
            new("VirtualClock.Xunit:CollectionEnds", "XunitTestCollectionRunner", "BeforeTestCollectionFinishedAsync", 0),
        ],
        "xunit.v3.core" =>
        [
            new("VirtualClock.XunitV3:Test", "TestRunner`2", "RunTest", 1),
            new("VirtualClock.XunitV3:FixturesBegin", "FixtureMappingManager", "InitializeAsync", 2),
            new("VirtualClock.XunitV3:FixturesEnd", "FixtureMappingManager", "DisposeAsync", 0),
        ],
        "MSTestAdapter.PlatformServices" =>
        [
            new("VirtualClock.MSTest:Test", "TestMethodInfo", "InvokeAsync", 1),
            new("VirtualClock.MSTest:ClassBegins", "TestClassInfo", "RunClassInitializeAsync", 1),
            new("VirtualClock.MSTest:ClassEnds", "TestClassInfo", "ExecuteClassCleanupAsync", 1),
        ],
        _ => [],
    };
}
