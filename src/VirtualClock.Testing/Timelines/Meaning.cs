using System.Reflection;
using System.Text;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>What a symbol of an expected diagram accepts: one value, or whatever a description covers.</summary>
internal sealed record Meaning(Func<object?, bool> Matches, string? Description = null)
{
    public static readonly Meaning Completion = new(_ => true, "completion");

    public static readonly Meaning AnyValue = new(_ => true, "any value");

    // An assertion that fails inside an operator arrives as an error, and must not pass for the one that was expected.
    private static readonly Meaning AnyError = new(error => error is not ShouldAssertException, "an error");

    /// <summary>The one value that it stands for, where there is no description.</summary>
    public object? Value { get; private init; }

    public Rune? Symbol { get; init; }

    /// <summary>Whether the symbol is the value itself, so that it needs no legend.</summary>
    public bool IsLiteral => Description is null && Value is not InnerStream && ValueMap.OwnSymbol(Value) == Symbol;

    public bool IsAnyValue => Matches == AnyValue.Matches;

    public string Text => Description ?? ValueText.Of(Value);

    public static Meaning OfValue(object? value, Func<object?, object?, bool>? comparer = null) => new(actual =>
        comparer?.Invoke(InnerStream.Unwrap(value), InnerStream.Unwrap(actual))
        ?? Structure.AreEqual(value, value is InnerStream ? actual : InnerStream.Unwrap(actual)))
    { Value = value };

    /// <summary>The meaning of <see cref="Marble.Match"/> or of a delegate from a value to a bool; null for anything else.</summary>
    public static Meaning? OfPredicate(object? candidate, string description)
    {
        if (candidate is Meaning described)
            return described;
        if (candidate is not Delegate || candidate.GetType().GetMethod("Invoke") is not { } invoke
            || invoke.ReturnType != typeof(bool) || invoke.GetParameters() is not [var parameter])
        {
            return null;
        }
        return new Meaning(
            actual => ValueMap.TryConvert(InnerStream.Unwrap(actual), parameter.ParameterType, out var argument)
                && invoke.Invoke(candidate, BindingFlags.DoNotWrapExceptions, null, [argument], null) is true,
            description);
    }

    /// <exception cref="ArgumentException">The object does not describe an error.</exception>
    public static Meaning OfError(object? error) => error switch
    {
        null or MarbleError => AnyError,
        Exception wanted => new Meaning(
            actual => actual is Exception found && found.GetType() == wanted.GetType() && found.Message == wanted.Message,
            $"an error ({ValueText.Of(wanted)})"),
        Type type when type.IsAssignableTo(typeof(Exception)) => new Meaning(
            actual => type.IsInstanceOfType(actual) && (actual is not ShouldAssertException || type == typeof(ShouldAssertException)),
            $"an error of type {ValueText.NameOf(type)}"),
        _ => OfPredicate(error, "an error that the predicate accepts") ?? throw new ArgumentException(
            $"The error must be an exception, an exception's type or a predicate, but it is {ValueText.Of(error)}.", nameof(error)),
    };

    /// <summary>Matches for a failure message. A predicate may throw on values it was not written for, which must not hide it.</summary>
    public bool Resembles(object? value)
    {
        try
        {
            return Matches(value);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return false;
        }
    }
}

/// <summary>What <c>#</c> sends when no error is given.</summary>
internal sealed class MarbleError() : Exception("error");
