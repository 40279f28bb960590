using System.Reflection;

namespace VirtualClock.Ambient.Tests;

/// <summary>One overload without a shim would stall a whole library, and each runtime may add some.</summary>
public class OverloadTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Assembly Ambient = typeof(RealTime).Assembly;

    private static readonly string[] Verbs =
    [
        "Wait", "Enter", "TryEnter", "Exit", "Pulse", "Release", "Signal", "Join", "Sleep", "Start", "UnsafeStart", "Interrupt", "Yield",
        "SpinOnce", "SpinUntil", "RegisterWait", "UnsafeRegisterWait", "Unregister", "Dispose", "Delay", "EnsureInitialized",
    ];

    private static readonly Type[] Blocking =
    [
        typeof(Task), typeof(Monitor), typeof(SemaphoreSlim), typeof(ManualResetEventSlim), typeof(WaitHandle), typeof(EventWaitHandle),
        typeof(Semaphore), typeof(Mutex), typeof(ReaderWriterLockSlim), typeof(SpinWait), typeof(Thread), typeof(ThreadPool),
        typeof(RegisteredWaitHandle), typeof(LazyInitializer),
#if NET9_0_OR_GREATER
        typeof(Lock), typeof(Lock.Scope),
#endif
    ];

    [TestCaseSource(nameof(Blocking))]
    public void Every_member_that_blocks_or_signals_has_a_shim(Type type)
    {
        var shims = Ambient.GetTypes()
            .Where(shim => shim.CustomAttributes.Any(each => each.ConstructorArguments is [{ Value: Type replaced }] && replaced == type))
            .SelectMany(shim => shim.GetMethods(Declared))
            .Select(shim => Signature(shim.Name, shim.GetParameters().Select(parameter => parameter.ParameterType)))
            .ToHashSet();
        var members = type.GetMethods(Declared).Where(NeedsShim).Select(member => Signature(
            member.Name, member.GetParameters().Select(parameter => parameter.ParameterType).Prepend(type).Skip(member.IsStatic ? 1 : 0)));

        members.ShouldNotBeEmpty();
        members.Except(shims).ShouldBeEmpty();
    }

    [TestCase("System.Threading")]
    [TestCase("System.Collections.Concurrent")]
    [TestCase("System.Threading.Tasks.Parallel")]
    [TestCase("System.Linq.Parallel")]
    public void The_rest_is_built_on_those_and_is_rewritten(string assembly) =>
        Assembly.Load(assembly).GetReferencedAssemblies().ShouldContain(name => name.Name == Ambient.GetName().Name);

    private static bool NeedsShim(MethodInfo member) =>
        (member.Name == "Set" || Array.Exists(Verbs, verb => member.Name.StartsWith(verb, StringComparison.Ordinal)))
        && (member.DeclaringType!.Name, member.Name, Array.ConvertAll(member.GetParameters(), each => each.ParameterType.Name)) switch
        {
            // The runtime tells of this wait itself.
            ("Task", "Wait", []) => false,

            // These keep no time of their own, and take no lock.
            ("Task", "Start", _) or (not "Scope", "Dispose", _) or ("Task", "WaitAsync", ["CancellationToken"]) => false,
            (_, "EnsureInitialized", var parameters) => parameters.Contains("Object&"),
            var (_, _, parameters) => !parameters.Contains(nameof(TimeProvider)),
        };

    private static string Signature(string name, IEnumerable<Type> parameters) =>
        $"{name}({string.Join(", ", parameters.Select(parameter => parameter.Name.TrimEnd('&')))})";
}
