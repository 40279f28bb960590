using System.Reflection;
using System.Text;

namespace VirtualClock.Testing;

/// <summary>What a symbol of an expected diagram accepts: one value, or whatever a description covers.</summary>
internal sealed record Meaning(Func<object?, bool> Matches, string? Description = null)
{
    public static readonly Meaning Completion = new(_ => true, "completion");

    public static readonly Meaning AnyValue = new(_ => true, "any value");

    public static readonly Meaning AnyError = new(error => LostAssertion.In(error) is null, "an error");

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
        Exception wanted => SameError(wanted),
        Type type when type.IsAssignableTo(typeof(Exception)) => new Meaning(
            actual => type.IsInstanceOfType(actual) && (UserCode.IsAssertion(type) || LostAssertion.In(actual) is null),
            $"an error of type {ValueText.NameOf(type)}"),
        _ when OfPredicate(error, "an error that the predicate accepts") is { } test => test with
        {
            Matches = actual => (LostAssertion.In(actual) is null || !test.Resembles(new MarbleError())) && test.Matches(actual),
        },
        _ => throw new ArgumentException(
            $"The error must be an exception, an exception's type or a predicate, but it is {ValueText.Of(error)}.", nameof(error)),
    };

    /// <summary>The error that another stream had. Nobody asked for it, so two streams that fail one assertion do not agree.</summary>
    public static Meaning OfRecordedError(Exception error) =>
        LostAssertion.In(error) is null ? SameError(error) : SameError(error) with { Matches = _ => false };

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

    private static Meaning SameError(Exception wanted) => new(
        actual => actual is Exception found && found.GetType() == wanted.GetType() && found.Message == wanted.Message,
        wanted is MarbleError ? "a source's own error" : $"an error ({ValueText.Of(wanted)})");
}

/// <summary>What <c>#</c> sends when no error is given.</summary>
internal sealed class MarbleError() : Exception("error");
