using System.Diagnostics;
using System.Reflection;

namespace VirtualClock;

/// <summary>A line of the user's code. Without symbols, only its method is known.</summary>
internal sealed record CodePlace(string Method, string? File, int Line)
{
    /// <summary>The library's method that this line has called, if the step is in there.</summary>
    public string? Inside { get; init; }

    /// <summary>As in <c>Bank.cs:12</c>, or empty.</summary>
    public string FileAndLine => string.IsNullOrEmpty(File) ? "" : FormattableString.Invariant($"{File}:{Line}");

    /// <summary>The innermost frame of the user's code. One with symbols goes first, since other code is a library's.</summary>
    public static CodePlace? In(IEnumerable<StackFrame> frames)
    {
        // Beneath these is the code that began the test or advanced the clock, which has no part in the step.
        var own = frames
            .TakeWhile(frame => frame.GetMethod()?.DeclaringType is var type && type != typeof(PlainRun) && type != typeof(Driver))
            .Where(frame => UserCode.Owns(frame.GetMethod())).ToList();
        return (own.Find(frame => frame.GetFileName() is not null) ?? own.FirstOrDefault()) is { } found
            ? new(WorkNames.Of(found.GetMethod()!), found.GetFileName()?.Split('/', '\\')[^1], found.GetFileLineNumber())
            : null;
    }

    public static CodePlace? OfCaller() => In(new StackTrace(fNeedFileInfo: true).GetFrames());

    /// <summary>The rewriter's word is better than the stack's, which lacks the methods that were inlined.</summary>
    public static CodePlace? Of(in SwitchPoint point) => point.Method?.Split('\n') is [var type, var method, var file]
        ? new($"{type}.{WorkNames.AsWritten(method)}", file, point.Line)
        : InLibrary();

    private static CodePlace? InLibrary()
    {
        var frames = new StackTrace(fNeedFileInfo: true).GetFrames();
        var place = In(frames);
        var called = frames.Select(frame => frame.GetMethod()).OfType<MethodBase>()
            .TakeWhile(method => WorkNames.Of(method) != place?.Method).LastOrDefault();
        return place is null || called is null || called.DeclaringType?.Namespace is "VirtualClock" or "VirtualClock.Ambient" ? place
            : place with { Inside = WorkNames.Of(called) };
    }
}
