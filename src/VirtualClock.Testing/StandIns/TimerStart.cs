using System.Globalization;
using System.Runtime.ExceptionServices;

namespace VirtualClock.Testing;

/// <summary>Starts a stand-in clock's new timer, which may throw, in a way that a <see cref="PeriodicTimer"/> survives.</summary>
/// <remarks>
/// If CreateTimer throws inside PeriodicTimer's constructor, the half-built object has no timer, its finalizer dereferences null and
/// the process ends. We cannot reach that object, and keeping the failure for later would let a test pass or hang. So the constructor
/// gets its timer and is made to throw in its one remaining step, which undoes ExecutionContext.SuppressFlow: with the flow already
/// restored, that step looks up the text of an error in the UI culture, and the culture that it finds throws our exception.
/// Should a runtime do this differently, the constructor throws the runtime's own InvalidOperationException, and the process lives.
/// </remarks>
internal static class TimerStart
{
    public static ITimer Start(ITimer timer, TimerCallback callback, TimeSpan dueTime, TimeSpan period)
    {
        try
        {
            timer.Change(dueTime, period);
        }
        catch (Exception error)
        {
            timer.Dispose();
            if (callback.Method.DeclaringType?.DeclaringType != typeof(PeriodicTimer))
                throw;
            if (ExecutionContext.IsFlowSuppressed())
            {
                ExecutionContext.RestoreFlow();
                ThrowingCulture.Install(ExceptionDispatchInfo.Capture(error));
            }
        }
        return timer;
    }

#pragma warning disable RS0030 // The culture is only put back; nothing is formatted in it.
    private sealed class ThrowingCulture() : CultureInfo("")
    {
        private readonly CultureInfo _previous = CurrentUICulture;
        private ExceptionDispatchInfo? _error;

        public override string Name
        {
            get
            {
                if (Interlocked.Exchange(ref _error, null) is { } error)
                {
                    CurrentUICulture = _previous;
                    error.Throw();
                }
                return base.Name;
            }
        }

        public static void Install(ExceptionDispatchInfo error)
        {
            var culture = new ThrowingCulture();
            CurrentUICulture = culture;
            culture._error = error;
        }
    }
#pragma warning restore RS0030
}
