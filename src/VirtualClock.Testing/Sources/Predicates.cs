using System.Reactive;
using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>The notifications that <c>ReactiveTest.OnNext(time, predicate)</c> makes. All their members but Equals throw.</summary>
internal static class Predicates
{
    public static bool Is<T>(Notification<T> notification) => notification.GetType().Assembly == typeof(ReactiveTest).Assembly;
}
