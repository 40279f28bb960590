using System.CommandLine;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>An option whose value is one of an enum's names, in any letter case.</summary>
internal sealed class Choice<T> : Option<T?>
    where T : struct, Enum
{
    /// <param name="name">The option.</param>
    /// <param name="description">Its help, to which the choices are added.</param>
    /// <param name="allowed">The choices; all if there are none.</param>
    public Choice(string name, string description, params T[] allowed)
        : base(name)
    {
        var values = (allowed.Length > 0 ? allowed : Enum.GetValues<T>()).ToDictionary(value => value.ToString().ToLowerInvariant());
        var choices = English.List(values.Keys, "or");
        (Description, HelpName) = ($"{description}: {choices}", "name");
        CustomParser = result =>
        {
            if (values.TryGetValue(result.Tokens[0].Value.ToLowerInvariant(), out var value))
                return value;
            result.AddError($"{name} cannot be '{result.Tokens[0].Value}'; write {choices}");
            return null;
        };
    }

    public T? From(ParseResult parsed) => parsed.GetValue(this);
}
