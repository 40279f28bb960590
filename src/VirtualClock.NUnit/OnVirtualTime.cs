using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using NUnit.Framework.Interfaces;
using NUnit.Framework.Internal;
using NUnit.Framework.Internal.Commands;
using VirtualClock.Ambient;

namespace VirtualClock;

/// <summary>
/// A test method that seems to have one more attribute. NUnit puts the commands of repeating attributes around all else, the first
/// innermost, so each retry gets a clock of its own from the constructor on.
/// </summary>
[SuppressMessage("Performance", "CA1852", Justification = "DispatchProxy derives from it.")]
[StackTraceHidden]
internal class OnVirtualTime : DispatchProxy, IRepeatTest
{
    private IMethodInfo _method = null!;
    private VirtualTest _test = null!;

    public static IMethodInfo Decorate(IMethodInfo method, VirtualTest test)
    {
        var proxy = Create<IMethodInfo, OnVirtualTime>();
        var decorator = (OnVirtualTime)proxy;
        (decorator._method, decorator._test) = ((method as OnVirtualTime)?._method ?? method, test);
        return proxy;
    }

    public TestCommand Wrap(TestCommand command) => new Command(command, _test);

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args)
    {
        var result = targetMethod!.Invoke(_method, BindingFlags.DoNotWrapExceptions, null, args, null);
        return result?.GetType() == typeof(IRepeatTest[]) ? (IRepeatTest[])[this, .. (IRepeatTest[])result] : result;
    }

    [StackTraceHidden]
    private sealed class Command(TestCommand inner, VirtualTest test) : DelegatingTestCommand(inner)
    {
        public override TestResult Execute(TestExecutionContext context)
        {
            var isFirst = true;
            var failure = test.Run(() =>
            {
                context.CurrentResult = isFirst ? context.CurrentResult : context.CurrentTest.MakeTestResult();
                isFirst = false;
                try
                {
                    context.CurrentResult = innerCommand.Execute(context);
                }
                catch (Exception error)
                {
                    context.CurrentResult.RecordException(error);
                }
                return context.CurrentResult.ResultState.Status == TestStatus.Passed;
            });
            var result = context.CurrentResult;
            if (failure?.RunError is { } runError)
            {
                // What a test throws as its failed run releases it is not the news.
                var own = runError is AggregateException && result.Message is { Length: > 0 } message ? message + "\n" : "";
                result.SetResult(
                    ResultState.Error, $"{own}{ExceptionHelper.BuildMessage(runError)}", ExceptionHelper.BuildStackTrace(runError));
            }
            if (failure is not null && result.ResultState.Status == TestStatus.Failed)
                result.SetResult(result.ResultState, $"{result.Message?.TrimEnd()}\n{failure.Note}", result.StackTrace);
            return result;
        }
    }
}
