using System.CommandLine;
using System.Globalization;

namespace VirtualClock.Cli;

/// <summary>An option whose value is a whole number.</summary>
internal sealed class NumberOption : Option<int?>
{
    public NumberOption(string name, string description, int least = int.MinValue)
        : base(name)
    {
        (Description, HelpName) = (description, "n");
        CustomParser = result =>
        {
            if (!int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out var number) || number < least)
                result.AddError($"{name} cannot be '{result.Tokens[0].Value}'; write a whole number from {least} to {int.MaxValue}");
            return number;
        };
    }
}
