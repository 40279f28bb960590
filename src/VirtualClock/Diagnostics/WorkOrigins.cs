using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Remembers where work was created.</summary>
internal sealed class WorkOrigins
{
    private const int MaxFrames = 5;

    private readonly ConditionalWeakTable<WorkItem, StackTrace> _stacks = [];

    public void Record(WorkItem item) => _stacks.GetValue(item, _ => new StackTrace(fNeedFileInfo: true));

    public string? Find(WorkItem item) => _stacks.TryGetValue(item, out var stack) ? Describe(stack) : null;

    /// <summary>The innermost frames of the user's own code, one a line.</summary>
    public static string Describe(StackTrace stack) => string.Join('\n', stack.GetFrames()
        .Where(frame => frame.GetMethod() is { DeclaringType: { } type } && !WorkNames.IsPlumbing(type))
        .Take(MaxFrames)
        .Select(frame => WorkNames.Of(frame.GetMethod()!) + (frame.GetFileName() is { } file
            ? string.Create(CultureInfo.InvariantCulture, $" in {file}:line {frame.GetFileLineNumber()}")
            : "")));
}
