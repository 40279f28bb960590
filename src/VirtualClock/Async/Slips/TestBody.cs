using System.Reflection;
using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>Keeps an async test from being taken for a plain one, whose result nobody would wait for.</summary>
internal static class TestBody
{
    public static void RefuseAsyncVoid(Delegate body, string parameter)
    {
        if (body.Method.IsDefined(typeof(AsyncStateMachineAttribute), inherit: false))
            throw new ArgumentException("Nothing can wait for an async void body: make it return Task.", parameter);
    }

    /// <summary>True of <see cref="ValueTask"/>, of the result of <c>ConfigureAwait</c> and the like.</summary>
    public static bool IsAwaitable<T>() => typeof(T).GetMethod(nameof(Task.GetAwaiter), Type.EmptyTypes) is not null;

    public static async Task Await<T>(T awaitable)
    {
        var awaiter = (INotifyCompletion)Call(awaitable!, nameof(Task.GetAwaiter))!;
        if (Call(awaiter, $"get_{nameof(TaskAwaiter.IsCompleted)}") is false)
        {
            var done = new TaskCompletionSource();
            awaiter.OnCompleted(done.SetResult);
            await done.Task.ConfigureAwait(false);
        }
        Call(awaiter, nameof(TaskAwaiter.GetResult));
    }

    private static object? Call(object target, string method) =>
        target.GetType().GetMethod(method, Type.EmptyTypes)!.Invoke(target, BindingFlags.DoNotWrapExceptions, null, null, null);
}
