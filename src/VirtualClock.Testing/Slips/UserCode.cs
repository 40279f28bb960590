using System.Diagnostics;
using System.Globalization;
using System.Reflection;

namespace VirtualClock.Testing;

/// <summary>Tells the user's code from the libraries around it on a stack.</summary>
internal static class UserCode
{
    private static readonly string[] TestLibraries =
    [
        "Shouldly", "NUnit", "Xunit", "Microsoft.VisualStudio", "Microsoft.Testing", "Microsoft.Reactive", "TUnit", "FluentAssertions",
        "AwesomeAssertions", "NFluent", "Moq", "NSubstitute", "FakeItEasy", "Castle",
    ];

    public static bool IsInTestLibrary(Type type) =>
        Array.Exists(TestLibraries, library => $"{type.Namespace}.".StartsWith($"{library}.", StringComparison.Ordinal));

    /// <summary>Whether the method is the user's.</summary>
    public static bool Owns(MethodBase? method) =>
        method?.DeclaringType is { } type && !WorkNames.IsPlumbing(type) && !IsInTestLibrary(type);

    /// <summary>The innermost place in the user's code, as a list of one line or none.</summary>
    public static IEnumerable<string> PlaceIn(StackTrace stack) => stack.GetFrames().Where(frame => Owns(frame.GetMethod())).Take(1)
        .Select(frame => WorkNames.Of(frame.GetMethod()!) + (frame.GetFileName() is { } file
            ? string.Create(CultureInfo.InvariantCulture, $" in {file}:line {frame.GetFileLineNumber()}")
            : ""));
}
