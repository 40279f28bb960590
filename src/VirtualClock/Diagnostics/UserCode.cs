using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace VirtualClock;

/// <summary>Tells the user's code from the libraries around it. Those are known by name, since no package references them.</summary>
internal static class UserCode
{
    private static readonly string[] TestLibraries =
    [
        "Shouldly", "NUnit", "Xunit", "Microsoft.VisualStudio", "Microsoft.Testing", "Microsoft.Reactive", "TUnit", "FluentAssertions",
        "AwesomeAssertions", "NFluent", "Moq", "NSubstitute", "FakeItEasy", "Castle",
    ];

    // A name that only contains "Assert" may be the domain's, as in SAML.
    private static readonly string[] Assertions =
    [
        "ShouldAssertException", "ShouldlyTimeoutException", "ResultStateException", "XunitException", "IAssertionException",
        "UnitTestAssertException", "DebugAssertException", "AssertionException", "AssertFailedException", "AssertionFailedException",
    ];

    // These tell of a failure only where a test library declares them.
    private static readonly string[] LibraryAssertions =
    [
        "BaseAssertionException", "FluentCheckException", "MockException", "SubstituteException", "ExpectationException",
    ];

    public static bool IsInTestLibrary(Type type) => type.Namespace is { } name && Array.Exists(
        TestLibraries,
        library => name.StartsWith(library, StringComparison.Ordinal) && (name.Length == library.Length || name[library.Length] == '.'));

    /// <summary>Whether this type of exception is how a test library reports a failure.</summary>
    public static bool IsAssertion(Type? type) => type is not null && type != typeof(Exception)
        && (Assertions.Contains(type.Name) || (LibraryAssertions.Contains(type.Name) && IsInTestLibrary(type))
            || IsAssertion(type.BaseType) || Array.Exists(type.GetInterfaces(), IsAssertion));

    /// <summary>Whether the method is the user's.</summary>
    public static bool Owns(MethodBase? method) =>
        method?.DeclaringType is { } type && !WorkNames.IsPlumbing(type) && !IsInTestLibrary(type);

    /// <summary>The places in the user's code on a stack, innermost first.</summary>
    public static IEnumerable<string> PlacesIn(StackTrace stack) => stack.GetFrames().Where(frame => Owns(frame.GetMethod()))
        .Select(frame => WorkNames.Of(frame.GetMethod()!) + (frame.GetFileName() is { } file
            ? string.Create(CultureInfo.InvariantCulture, $" in {file}:line {frame.GetFileLineNumber()}")
            : ""));

    public static string? PlaceIn(StackTrace stack) => PlacesIn(stack).FirstOrDefault();
}
