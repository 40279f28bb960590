using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reactive.Linq;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security;

namespace VirtualClock.Ambient.Tests;

public class ProcessTests
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Static | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    [Test]
    public void This_is_the_runtime_that_was_asked_for()
    {
        $"{Environment.Version.Major}".ShouldBe(Environment.GetEnvironmentVariable("TrialRuntime"));
        typeof(Microsoft.AspNetCore.Builder.WebApplication).Assembly.GetName().Version!.Major.ShouldBe(Environment.Version.Major);
    }

    [Test]
    public void Parallel_runs_keep_their_own_time_and_a_thread_outside_keeps_real_time()
    {
        var failures = new ConcurrentBag<Exception>();
        var runs = Enumerable.Range(1, 300).Select(number => new Thread(() =>
        {
            try
            {
                Play(number);
            }
            catch (Exception error)
            {
                failures.Add(error);
            }
        })).ToList();
        runs.ForEach(run => run.Start());

        do
            (IsRealTime, Task.Run(() => IsRealTime).Result).ShouldBe((true, true));
        while (!runs.TrueForAll(run => run.Join(1)));

        failures.ShouldBeEmpty();
    }

    [Test]
    public void Every_rewritten_method_compiles()
    {
        var files = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "VirtualClock.Ambient.rewritten.txt"));
        var methods = files.Select(Path.GetFileNameWithoutExtension).Distinct().SelectMany(name => RewrittenMethods(Assembly.Load(name!)));

        var compiled = methods.ToLookup(Compile);
        var (done, skipped) = (compiled[true].Count(), compiled[false].Count());

        TestContext.Progress.WriteLine($"Compiled {done} rewritten methods of {files.Length} assemblies; skipped {skipped}.");
        done.ShouldBeGreaterThan(Math.Max(500, skipped * 50));
    }

    private static void Play(int number)
    {
        var (start, step) = (DateTimeOffset.UnixEpoch.AddDays(number), Second * number);
        new VirtualTimeClock(start) { StallTimeout = Minute }.Run(async () =>
        {
            var stopwatch = Stopwatch.StartNew();
            await Task.Delay(step).ConfigureAwait(false);
            await Task.WhenAll(Task.Run(() => Thread.Sleep(step)), Task.Run(() => Thread.Sleep(step / 2)));
            await Observable.Timer(start + (step * 3));
            await Observable.Return(1).Delay(step);
            await new SemaphoreSlim(0).WaitAsync(step);
            (DateTimeOffset.UtcNow, stopwatch.Elapsed).ShouldBe((start + (step * 5), step * 5));
        });
    }

    // Those whose bytes hold a token of a member of VirtualClock.Ambient.
    private static IEnumerable<MethodBase> RewrittenMethods(Assembly assembly) =>
        from type in assembly.GetTypes()
        from method in type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared))
        let code = method.GetMethodBody()?.GetILAsByteArray() ?? []
        where Enumerable.Range(1, Math.Max(0, code.Length - 4)).Any(at =>
            code[at - 1] is 0x28 or 0x06 && code[at + 3] is 0x0A or 0x2B && IsShim(method, BitConverter.ToInt32(code, at)))
        select method;

    private static bool IsShim(MethodBase caller, int token)
    {
        try
        {
            var arguments = caller.IsGenericMethod ? caller.GetGenericArguments() : null;
            var callee = caller.Module.ResolveMethod(token, caller.DeclaringType!.GetGenericArguments(), arguments)!;
            return callee.Module == typeof(RealTime).Module;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    // False for a generic method whose constraints none of the stand-ins meet.
    private static bool Compile(MethodBase method)
    {
        Type[] parameters = [.. method.DeclaringType!.GetGenericArguments(), .. method.IsGenericMethod ? method.GetGenericArguments() : []];
        try
        {
            RuntimeHelpers.PrepareMethod(method.MethodHandle, [.. parameters.Select(parameter => StandIn(parameter).TypeHandle)]);
            return true;
        }
        catch (Exception error) when (parameters.Length > 0 && error is ArgumentException or TypeLoadException or VerificationException)
        {
            return false;
        }
    }

    private static Type StandIn(Type parameter) => parameter.GetGenericParameterConstraints() switch
    {
        [] => typeof(object),
        [{ ContainsGenericParameters: false } only] when only != typeof(ValueType) => only,
        _ => typeof(int),
    };
}
