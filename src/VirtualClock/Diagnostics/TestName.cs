using System.Diagnostics;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace VirtualClock;

/// <summary>The name of the test that is running, found without referring to any test framework.</summary>
/// <param name="Full">With its namespace, and with its arguments if the framework tells them.</param>
internal sealed record TestName(string Full)
{
    /// <summary>The class and the method, without the namespace.</summary>
    public string Short => string.Join('.', Full.Split('(')[0].Split('.').TakeLast(2))
        + (Full.IndexOf('(', StringComparison.Ordinal) is var arguments and >= 0 ? Full[arguments..] : "");

    /// <summary>Asks the frameworks that have a current test. xUnit 2 and MSTest 3 have none, so there the stack must tell.</summary>
    public static TestName Find(Delegate? body)
    {
        try
        {
            return new(FromNUnit() ?? FromXunit() ?? FromMSTest() ?? FromStack(body));
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // A framework that has changed costs a picture its name, not a test its verdict.
            return new(body is null ? "test" : WorkNames.Of(body.Method));
        }
    }

    // Outside a test, NUnit makes one up.
    private static string? FromNUnit() =>
        Read(Current("nunit.framework", "NUnit.Framework.TestContext", "CurrentContext"), "Test") is { } test
            && Read(test, "MethodName") is not "AdhocTestMethod"
            ? Read(test, "FullName") as string
            : null;

    private static string? FromXunit() =>
        Read(Read(Current("xunit.v3.core", "Xunit.TestContext", "Current"), "Test"), "TestDisplayName") as string;

    private static string? FromMSTest()
    {
        const string Context = "Microsoft.VisualStudio.TestTools.UnitTesting.TestContext";
        var context = Current("MSTest.TestFramework.Extensions", Context, "Current") ?? Current("MSTest.TestFramework", Context, "Current");
        return context is not null && (Read(context, "TestDisplayName") ?? Read(context, "TestName")) is string name
            ? $"{Read(context, "FullyQualifiedTestClassName")}.{name}"
            : null;
    }

    private static string FromStack(Delegate? body)
    {
        var callers = new StackTrace().GetFrames().Select(frame => frame.GetMethod()).Append(body?.Method).Where(UserCode.Owns).ToList();
        var method = callers.Find(caller => IsTest(caller!)) ?? body?.Method ?? callers.FirstOrDefault();
        return method is null ? "test" : $"{method.DeclaringType?.Namespace}.{WorkNames.Of(method)}".TrimStart('.');
    }

    // After an await, or inside a lambda, the stack has only what the compiler made of the test.
    private static bool IsTest(MethodBase method)
    {
        var type = method.DeclaringType!;
        while (type.IsDefined(typeof(CompilerGeneratedAttribute)) || type.Name.StartsWith('<'))
        {
            if (type.DeclaringType is null)
                return false;
            type = type.DeclaringType;
        }
        return type.GetMember(WorkNames.Of(method).Split('.')[^1]).SelectMany(written => written.CustomAttributes).Any(attribute =>
        {
            for (var kind = attribute.AttributeType; kind is not null; kind = kind.BaseType)
            {
                if (kind.Name is "FactAttribute" or "TestMethodAttribute" or "TestAttribute")
                    return true;
            }
            return false;
        });
    }

    private static object? Current(string assembly, string type, string property) =>
        Array.Find(AppDomain.CurrentDomain.GetAssemblies(), loaded => loaded.FullName?.Split(',')[0] == assembly)
            ?.GetType(type)?.GetProperty(property, BindingFlags.Public | BindingFlags.Static)?.GetValue(null);

    private static object? Read(object? owner, string property) => owner?.GetType().GetInterfaces().Prepend(owner.GetType())
        .Select(type => Array.Find(type.GetProperties(), known => known.Name == property))
        .FirstOrDefault(known => known is not null)?.GetValue(owner);
}
