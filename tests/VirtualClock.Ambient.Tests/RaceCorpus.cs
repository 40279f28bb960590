using System.Reflection;

namespace VirtualClock.Ambient.Tests;

/// <summary>Small concurrency bugs. Each is a method whose argument turns it into its mended twin.</summary>
/// <remarks>They use nothing of ours, so that the benchmark can give the same code to Coyote.</remarks>
public static partial class RaceCorpus
{
    public static IEnumerable<Race> All => typeof(RaceCorpus).GetMethods().Where(method => method.ReturnType == typeof(Task))
        .OrderBy(method => method.Name, StringComparer.Ordinal)
        .Select(method => new Race(method.Name, method.CreateDelegate<Func<bool, Task>>(), method.IsDefined(typeof(NeedsFieldsAttribute))));

    private static Task Both(Action first, Action second) => Task.WhenAll(new[] { Task.Run(first), Task.Run(second) });

    private static Task Both(Func<Task> first, Func<Task> second) => Task.WhenAll(new[] { Task.Run(first), Task.Run(second) });

    private static Task Twice(Action work) => Both(work, work);

    private static Task Twice(Func<Task> work) => Both(work, work);

    private static void Check(bool isRight, string failure)
    {
        if (!isRight)
            throw new InvalidDataException(failure);
    }

    private static void LockedIf(bool isMended, object gate, Action work)
    {
        lock (isMended ? gate : new object())
            work();
    }

    public sealed record Race(string Name, Func<bool, Task> Run, bool NeedsFields)
    {
        public override string ToString() => Name;
    }

    /// <summary>Marks a bug that has nothing but plain accesses in its window.</summary>
    [AttributeUsage(AttributeTargets.Method)]
    private sealed class NeedsFieldsAttribute : Attribute;
}
