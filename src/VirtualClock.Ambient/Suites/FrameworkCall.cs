using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Runtime.Loader;

namespace VirtualClock.Ambient;

/// <summary>
/// A call of a test framework's method that the rewriter has diverted to an adapter. The rewriter's <c>FrameworkHooks</c> lists those.
/// </summary>
/// <remarks>
/// The frameworks' public hooks miss constructors and fixtures, exclude each other's users, or change with each major version.
/// </remarks>
[StackTraceHidden]
internal sealed class FrameworkCall(object self, object?[] arguments, MethodInfo original)
{
    private const BindingFlags Any = BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    private static readonly ConcurrentDictionary<string, Func<FrameworkCall, object?>?> Hooks = [];

    public object Self => self;

    public object?[] Arguments => arguments;

    /// <summary>The type of the result of the method's task.</summary>
    public Type ResultType => original.ReturnType.GenericTypeArguments[0];

    /// <summary>What the diverted method does instead of its body.</summary>
    /// <param name="hook">The adapter's assembly and method, as in <c>VirtualClock.Xunit:Test</c>.</param>
    /// <param name="body">The name under which the body has been kept.</param>
    /// <param name="self">The instance.</param>
    /// <param name="arguments">The arguments.</param>
    public static object? Divert(string hook, string body, object self, object?[] arguments)
    {
        var original = Ancestry(self).Select(type => type.GetMethod(body, Any)).OfType<MethodInfo>().First();
        var call = new FrameworkCall(self, arguments, original);
        return Hooks.GetOrAdd(hook, Find) is { } adapter ? adapter(call) : call.Proceed();
    }

    /// <summary>Reads properties of any visibility, such as <c>Test.DisplayName</c>. An adapter then fits many versions.</summary>
    public static object? Read(object? source, string path) =>
        path.Split('.').Aggregate(source, (owner, name) => owner is null ? null : Property(owner, name).GetValue(owner));

    public static void Write(object target, string name, object? value) => Property(target, name).SetValue(target, value);

    /// <summary>Calls a public method with as many parameters as there are arguments.</summary>
    public static object? Call(object target, string name, params object?[] arguments) => target.GetType().GetMethods()
        .First(method => method.Name == name && method.GetParameters().Length == arguments.Length)
        .Invoke(target, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    public object? Proceed() => original.Invoke(self, BindingFlags.DoNotWrapExceptions, null, arguments, null);

    /// <summary><see cref="Proceed"/> for a method that returns any kind of task.</summary>
    public async Task<object?> ProceedAsync()
    {
        var result = Proceed()!;
        var task = result as Task ?? (Task)Call(result, nameof(ValueTask.AsTask))!;
        await task.ConfigureAwait(false);
        return original.ReturnType.IsGenericType ? Read(task, nameof(Task<>.Result)) : null;
    }

    /// <summary>Makes a task the kind that the method returns.</summary>
    public object Return(Task<object?> task)
    {
        var type = original.ReturnType;
        var typed = !type.IsGenericType ? task
            : new Func<Task<object?>, Task<object>>(Cast<object>).Method.GetGenericMethodDefinition().MakeGenericMethod(ResultType)
                .Invoke(null, [task])!;
        return type.IsValueType ? Activator.CreateInstance(type, typed)! : typed;
    }

    private static async Task<T> Cast<T>(Task<object?> task) => (T)(await task.ConfigureAwait(false))!;

    private static IEnumerable<Type> Ancestry(object instance)
    {
        for (var type = instance.GetType(); type is not null; type = type.BaseType)
            yield return type;
    }

    private static PropertyInfo Property(object owner, string name) =>
        Ancestry(owner).Concat(owner.GetType().GetInterfaces()).Select(type => type.GetProperty(name, Any))
            .FirstOrDefault(property => property is not null)
        ?? throw new NotSupportedException(
            $"{owner.GetType()} has no {name}. This version of the test framework is not known to VirtualClock; look for a newer package.");

    // Null if the adapter's package has been removed since the build.
    private static Func<FrameworkCall, object?>? Find(string hook)
    {
        var (assembly, method) = (hook.Split(':')[0], hook.Split(':')[1]);
        try
        {
            var adapter = AssemblyLoadContext.GetLoadContext(typeof(FrameworkCall).Assembly)!.LoadFromAssemblyName(new(assembly));
            OtherTimers.AreNoted = true;
            return adapter.GetType("VirtualClock.Adapter", throwOnError: true)!.GetMethod(method)!
                .CreateDelegate<Func<FrameworkCall, object?>>();
        }
        catch (FileNotFoundException)
        {
            return null;
        }
    }
}
