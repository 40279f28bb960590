using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Remembers where work was created.</summary>
internal sealed class WorkOrigins
{
    private const int MaxFrames = 5;

    private readonly ConditionalWeakTable<WorkItem, StackTrace> _stacks = [];

    public void Record(WorkItem item) => _stacks.GetValue(item, _ => new StackTrace(fNeedFileInfo: true));

    /// <summary>The innermost frames of the user's own code, one a line.</summary>
    public string? Find(WorkItem item) =>
        _stacks.TryGetValue(item, out var stack) ? string.Join('\n', UserCode.PlacesIn(stack).Take(MaxFrames)) : null;
}
