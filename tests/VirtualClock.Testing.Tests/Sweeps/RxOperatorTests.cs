using System.Reactive.Concurrency;
using System.Reactive.Subjects;
using System.Reflection;
using Expression = System.Linq.Expressions.Expression;

namespace VirtualClock.Testing.Tests;

/// <summary>Every overload of Rx's operators that takes a scheduler or more than one source, and the exceptions in the manual.</summary>
public class RxOperatorTests
{
    private static readonly int Runs = 20 * (int.TryParse(Environment.GetEnvironmentVariable("VIRTUALCLOCK_SAMPLES"), out var n) ? n : 1);

    // By name and parameters: how each breaks the contract.
    private static readonly Dictionary<string, string> Exceptions = new()
    {
        ["Concat(sources: IObservable)"] = "it sent 1 after it was unsubscribed",
        ["Delay(source, subscriptionDelay, delayDurationSelector)"] = "still subscribed",
        ["Timeout(source, timeoutDurationSelector, other)"] = "still subscribed",
        ["Timeout(source, firstTimeout, timeoutDurationSelector, other)"] = "still subscribed",
        ["RefCount(source, disconnectDelay, scheduler)"] = "still subscribed",
    };

    // These need arguments that fit each other, or never let time move.
    private static readonly string[] Special = ["Expand", "Create", "Repeat(value, scheduler)", "Timeout(source, dueTime, other)"];

    private static readonly List<MethodInfo> Operators =
    [
        .. typeof(Observable).GetMethods().Concat(typeof(ObservableEx).GetMethods())
            .Where(method => IsStream(method.ReturnType) && !method.Name.StartsWith("FromEvent", StringComparison.Ordinal))
            .Where(method => method.GetParameters().Select(parameter => parameter.ParameterType).ToList() is var types
                && (types.Contains(typeof(IScheduler)) || types.Sum(Sources) > 1) && !types.Exists(IsTaskOrPlan))
            .Where(method => !Special.Contains(method.Name) && !Special.Contains(Signature(method))),
    ];

    private static readonly Dictionary<string, Func<MarbleContext, IObservable<int>>> Others = new()
    {
        ["Expand"] = m => m.AnyCold(0, 1).Expand(n => n == 0 ? Observable.Empty<int>() : m.AnyCold(0), m.Clock),
        ["When"] = m => Observable.When(m.AnyCold(1, 2).And(m.AnyHot(3)).Then((a, b) => a + b)),
        ["FromAsync"] = m => m.AnyHot(1).SelectMany(n => Observable.FromAsync(() => Task.Run(() => n), m.Clock)),
        ["StartAsync"] = m => m.AnyHot(1).SelectMany(n => Observable.StartAsync(() => Task.Run(() => n), m.Clock)),
        ["ToAsync"] = m => m.AnyHot(1).SelectMany(Observable.ToAsync((int n) => n, m.Clock)),
        ["FromEvent"] = m =>
        {
            var (source, handlers) = (m.AnyHot(new SourceOptions { NoErrors = true }, 1), default(Action<int>));
            source.Subscribe(n => handlers?.Invoke(n));
            return Observable.FromEvent<int>(handler => handlers += handler, handler => handlers -= handler, m.Clock);
        },
    };

    private static IEnumerable<string> Names => Operators.Select(method => method.Name).Distinct();

    private static IEnumerable<string> OtherNames => Others.Keys;

    private static IEnumerable<string> ExceptionNames => Exceptions.Keys;

    [TestCaseSource(nameof(Names))]
    public void An_operator_keeps_the_contract(string name)
    {
        foreach (var method in Operators.Where(method => method.Name == name && !Exceptions.ContainsKey(Signature(method))))
            Should.NotThrow(() => MarbleTest.Sweep(Runs, m => Check(m, method)), Signature(method));
    }

    [TestCaseSource(nameof(OtherNames))]
    public void An_operator_with_special_arguments_keeps_the_contract(string name) =>
        Should.NotThrow(() => MarbleTest.Sweep(Runs, m => m.Expect(Others[name](m)).ToKeepContract()));

    [TestCaseSource(nameof(ExceptionNames))]
    public void An_exception_does_what_the_manual_says(string signature)
    {
        var method = Operators.Single(each => Signature(each) == signature);

        FailureOf(() => MarbleTest.Sweep(3000, m => Check(m, method))).ShouldContain(Exceptions[signature]);
    }

    [Test]
    public void Repeating_a_value_for_ever_stops_the_time() => FailureOf(() => MarbleTest.Sweep(
        1, m => m.Expect(Observable.Repeat(m.AnyTime(), m.Clock).IgnoreElements()).ToKeepContract())).ShouldContain("Time stands still");

    private static string Signature(MethodInfo method) => method.GetParameters() is [{ Name: "sources", ParameterType.IsArray: false } only]
        ? $"{method.Name}(sources: {only.ParameterType.Name.Split('`')[0]})"
        : $"{method.Name}({string.Join(", ", method.GetParameters().Select(parameter => parameter.Name))})";

    private static void Check(MarbleContext m, MethodInfo method)
    {
        static Type Fitting(Type parameter) => parameter.Name == "TException" ? typeof(Exception) : typeof(int);
        method = method.IsGenericMethod ? method.MakeGenericMethod([.. method.GetGenericArguments().Select(Fitting)]) : method;

        // An operator such as Return has no other input, and a sweep must have one.
        m.AnyTime();
        Expect(m, (dynamic)method.Invoke(null, [.. method.GetParameters().Select(parameter => Argument(m, parameter.ParameterType))])!);
    }

    private static void Expect<T>(MarbleContext m, IObservable<T> stream) =>
        m.Expect(stream is IConnectableObservable<T> shared ? shared.RefCount() : stream).ToKeepContract();

    private static bool IsStream(Type type) => type.IsGenericType && type.GetInterfaces().Append(type)
        .Any(face => face.IsGenericType && face.GetGenericTypeDefinition() == typeof(IObservable<>));

    private static bool IsTaskOrPlan(Type type) => type.Name.StartsWith("Task", StringComparison.Ordinal)
        || type.Name.StartsWith("Plan", StringComparison.Ordinal) || type.GenericTypeArguments.Any(IsTaskOrPlan);

    private static int Sources(Type type) => type.IsArray ? 2 * Sources(type.GetElementType()!)
        : type.IsAssignableTo(typeof(Delegate)) ? Sources(type.GetMethod("Invoke")!.ReturnType)
        : (IsStream(type) ? 1 : 0) + 2 * type.GenericTypeArguments.Sum(Sources);

    private static object Argument(MarbleContext m, Type type) =>
        type == typeof(IScheduler) ? m.Clock
        : type == typeof(IObservable<int>) ? m.AnyCold(1, 2, 3)
        : type == typeof(IObservable<IObservable<int>>) ? m.AnyCold<IObservable<int>>(m.AnyCold(1, 2), m.AnyHot(3, 4))
        : type == typeof(IConnectableObservable<int>) ? m.AnyHot(1, 2).Publish()
        : type == typeof(IObservable<int>[]) || type == typeof(IEnumerable<IObservable<int>>)
            ? new IObservable<int>[] { m.AnyCold(1, 2), m.AnyHot(3, 4) }
        : type == typeof(ISubject<int, int>) ? new Subject<int>()
        : type == typeof(TimeSpan) ? m.AnyTime()
        : type == typeof(DateTimeOffset) ? m.Clock.Now + m.AnyTime()
        : type == typeof(int) ? 2
        : type == typeof(bool) ? false
        : type == typeof(int[]) || type == typeof(IEnumerable<int>) ? new[] { 1, 2 }
        : type == typeof(Exception) ? new IOException()
        : type == typeof(IEqualityComparer<int>) ? EqualityComparer<int>.Default
        : type == typeof(IDictionary<int, IObservable<int>>) ? new Dictionary<int, IObservable<int>> { [2] = m.AnyCold(1, 2) }
        : Constant(m, type);

    private static Delegate Constant(MarbleContext m, Type type)
    {
        var invoke = type.GetMethod("Invoke") ?? throw new NotSupportedException($"No argument of type {type}.");
        Expression body = invoke.ReturnType == typeof(void)
            ? Expression.Empty()
            : Expression.Constant(Argument(m, invoke.ReturnType), invoke.ReturnType);
        return Expression.Lambda(type, body, invoke.GetParameters().Select(each => Expression.Parameter(each.ParameterType)))
            .Compile(preferInterpretation: true);
    }
}
