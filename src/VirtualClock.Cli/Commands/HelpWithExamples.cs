using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace VirtualClock.Cli;

/// <summary>The usual help, followed by the examples of the command that it is for.</summary>
internal sealed class HelpWithExamples(HelpAction usual, IReadOnlyList<string> general) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        usual.MaxWidth = Math.Min(usual.MaxWidth, 100);
        var result = usual.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (var example in (parseResult.CommandResult.Command as ScheduleCommand)?.Examples ?? general)
            output.WriteLine($"  {example}");
        return result;
    }
}
