using System.IO.Enumeration;
using Mono.Cecil;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>What is done to one assembly. <see cref="For"/> is the whole policy.</summary>
internal sealed record Plan
{
    private static readonly string[] Ours =
    [
        "VirtualClock", "VirtualClock.Ambient", "VirtualClock.Formats", "VirtualClock.Quartz", "VirtualClock.Schedules",
        "VirtualClock.Testing", .. FrameworkHooks.Adapters,
    ];

    // Their timeouts guard the test, and their stopwatches time it.
    private static readonly string[] TestTools =
    [
        "nunit.*", "NUnit3.*", "nunitlite", "testcentric.*", "xunit.*", "MSTest.*", "TUnit.*", "testhost*", "Microsoft.TestPlatform.*",
        "Microsoft.VisualStudio.TestPlatform.*", "Microsoft.Testing.*", "Microsoft.VisualStudio.CodeCoverage.*", "Microsoft.CodeCoverage.*",
        "Microsoft.VisualStudio.TraceDataCollector", "coverlet.*", "*.TestAdapter", "*TestLogger", "Microsoft.Reactive.Testing",
        "Shouldly", "DiffEngine", "MSTestAdapter.*",
    ];

    private static readonly string[] RuntimeLibraries =
    [
        "System.Threading.Tasks.Dataflow", "System.Threading.Tasks.Parallel", "System.Linq.Parallel", "System.Net.Http.Json",
        "System.IO.Compression.ZipFile", "Microsoft.Extensions.*",
    ];

    private static readonly Plan Whole = new() { Types = _ => true, CountsPolls = true };

    // The framework does not poll, though a request through it reads many flags.
    private static readonly Plan Framework = Whole with { CountsPolls = false };

    /// <summary>The outermost types whose calls go to the shims.</summary>
    public Func<TypeDefinition, bool> Types { get; private init; } = _ => false;

    /// <summary>The methods that begin real I/O. They run outside the run, which holds its clock until their task ends.</summary>
    public Predicate<MethodDefinition>? RealIo { get; private init; }

    /// <summary>The methods that block until real I/O comes.</summary>
    public Predicate<MethodDefinition>? BlockingIo { get; private init; }

    /// <summary>The methods that run on real time, as static constructors do.</summary>
    public Predicate<MethodDefinition>? Outside { get; private init; }

    /// <summary>The methods of a test framework that go to its adapter.</summary>
    public FrameworkHook[] Hooks { get; private init; } = [];

    public bool IsRx { get; private init; }

    /// <summary>Whether its reads of the time and of flags are counted, to find loops that poll, and it gets switch points.</summary>
    public bool CountsPolls { get; private init; }

    /// <summary>Whether it is one of the user's projects, whose lines a report of a race shows.</summary>
    public bool IsUsers { get; private init; }

    /// <summary>Whether a sweep may also switch at its accesses of fields and arrays.</summary>
    public bool SwitchesAtFields { get; init; }

    /// <summary>Whether it is rewritten even if it names no member that tells the time.</summary>
    public bool IsUnconditional { get; private init; }

    /// <summary>The plan, or null to leave the assembly alone.</summary>
    public static Plan? For(string name, Origin origin, Predicate<string> isInOutput) => (origin, name) switch
    {
        _ when Ours.Contains(name) => null,

        // NUnit's After sleeps between its tries, which is how many suites wait.
        _ when FrameworkHooks.In(name, isInOutput) is [_, ..] hooks =>
            new() { Hooks = hooks, Types = type => type.Name == "DelayedConstraint", IsUnconditional = true },

        // A project that tells no time may still dispose a timer, or make one in a static constructor by way of a library.
        (Origin.Project, _) => Whole with { IsUnconditional = true, IsUsers = true },

        // The first scheduler that is made starts a timer for the whole process, which would keep a marble test from ending.
        (_, "System.Reactive") => Whole with
        {
            IsRx = true,
            Outside = method => method is { Name: "Register", DeclaringType.Name: "SystemClock" },
        },
        (_, "System.Net.Http") => new() { Types = type => type.Name == "HttpClient", RealIo = IsHttpIo },
        (_, "System.Net.Sockets") => new() { RealIo = IsSocketIo, BlockingIo = IsBlockingSocketIo, IsUnconditional = true },
        (_, "System.IO.Pipes") => new() { RealIo = IsPipeIo, IsUnconditional = true },
        (_, "System.Net.Primitives") => new() { Types = type => type.Name.StartsWith("Cookie", StringComparison.Ordinal) },
        (_, "System.ComponentModel.TypeConverter") => new() { Types = type => type.Namespace == "System.Timers" },

        // These are made of events, semaphores and tasks, which have shims.
        (_, "System.Threading") => new() { Types = type => type.Name is "Barrier" or "CountdownEvent" or "ReaderWriterLock" },
        (_, "System.Collections.Concurrent") => new() { Types = type => type.Name == "BlockingCollection`1" },
        (Origin.Runtime, _) => IsLike(name, RuntimeLibraries) ? Framework : null,

        // A real server is on real time, with the requests that it serves. It would otherwise depend on which thread read them.
        (_, "Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets") => new()
        {
            Outside = method => method is { Name: "AcceptAsync", DeclaringType.Name: "SocketConnectionListener" },
            IsUnconditional = true,
        },
        (Origin.AspNetCore, _) => IsLike(name, "Microsoft.AspNetCore.Server.*") ? null : Framework,
        _ => IsLike(name, TestTools) ? null : Whole,
    };

    private static bool IsAwaitable(MethodDefinition method) =>
        method is { ReturnType.Name: "Task" or "Task`1" or "ValueTask" or "ValueTask`1", Name: [not '<', ..], HasGenericParameters: false };

    private static bool IsSocketIo(MethodDefinition method) => method.DeclaringType.Name == "Socket" && IsAwaitable(method);

    private static bool IsBlockingSocketIo(MethodDefinition method) => method is
    {
        IsPublic: true,
        DeclaringType.Name: "Socket",
        Name: "Accept" or "Receive" or "ReceiveFrom" or "ReceiveMessageFrom" or "Poll" or "Select",
    };

    // Only on Windows is a pipe not a socket underneath.
    private static bool IsPipeIo(MethodDefinition method) => IsAwaitable(method) && (method.DeclaringType.Name, method.Name)
        is ("PipeStream", "ReadAsync" or "WriteAsync") or ("NamedPipeServerStream", "WaitForConnectionAsync");

    private static bool IsHttpIo(MethodDefinition method) => IsAwaitable(method) && (method.DeclaringType.Name, method.Name) switch
    {
        ("SocketsHttpHandler", "SendAsync") or ("HttpConnectionResponseContent", "SerializeToStreamAsync") => true,
        (_, "ReadAsync" or "CopyToAsync") => IsHttpStream(method.DeclaringType),
        _ => false,
    };

    private static bool IsHttpStream(TypeDefinition? type) =>
        type is not null && (type.Name == "HttpBaseStream" || IsHttpStream(type.BaseType as TypeDefinition));

    private static bool IsLike(string name, params string[] patterns) =>
        patterns.Any(pattern => FileSystemName.MatchesSimpleExpression(pattern, name));
}
