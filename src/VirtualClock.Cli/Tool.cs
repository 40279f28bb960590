using System.CommandLine;
using System.CommandLine.Help;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>Picks the command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class Tool
{
    public const int Failed = 1;
    public const int Misused = 2;
    public const int Interrupted = 130;

    private static readonly string[] Examples =
    [
        "vclock list office.yml --from 2026-01-01 --to 2026-02-01",
        "vclock next '30 9 * * mon-fri' --count 3 --zone Europe/Berlin",
        "vclock why office.yml --at 2026-01-31",
        "vclock replay office.yml --speed 1d/s",
    ];

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        try
        {
            try
            {
                return await DispatchAsync(args, terminal);
            }
            finally
            {
                await terminal.Out.FlushAsync();
            }
        }
        catch (IOException error) when (SystemTerminal.IsClosedPipe(error))
        {
            return 0;
        }
        catch (ScheduleFileException mistakes)
        {
            foreach (var mistake in mistakes.Errors)
                terminal.Complain(mistake.ToString());
            return Failed;
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException or IOException
            or UnauthorizedAccessException)
        {
            terminal.Complain($"vclock: {ErrorLog.WithoutParameter(error)}");
            return Failed;
        }
    }

    private static async Task<int> DispatchAsync(string[] args, Terminal terminal)
    {
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, Examples);
        var root = new Command("vclock", "Lists, explains, plans, replays and checks schedule files and cron strings.")
        {
            new ListCommand(), new NextCommand(), new WhyCommand(), new PlanCommand(), new ReplayCommand(), new CheckCommand(),
            help, new VersionOption(),
        };

        // @daily is a schedule, not a file of more arguments.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as ScheduleCommand;
        if (parsed.Errors.Count > 0)
        {
            terminal.Complain($"vclock: {Misuse(parsed, command is null ? root : command)}");
            terminal.Complain($"For the usage and examples, run: vclock {command?.Name}{(command is null ? "" : " ")}--help");
            return Misused;
        }
        return parsed.Action is null && command is not null
            ? await command.RunAsync(parsed, terminal)
            : parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
    }

    // One slip tends to raise several errors, such as one for each file name that a shell made of an unquoted *.
    private static string Misuse(ParseResult parsed, Command command)
    {
        var words = parsed.UnmatchedTokens;
        var names = command.Subcommands.Select(each => each.Name).ToList();
        if (names.Count > 0)
        {
            return words.Count > 0 && Spelling.Nearest(words[0], names) is { } meant
                ? $"'{words[0]}' is not a command; did you mean '{meant}'?"
                : $"start with a command: {English.List(names, "or")}";
        }
        var arguments = parsed.CommandResult.Children.OfType<System.CommandLine.Parsing.ArgumentResult>().SelectMany(each => each.Tokens);
        if (arguments.Select(token => token.Value).Concat(words).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal))
            is { } option)
        {
            var near = Spelling.Nearest(option, command.Options.Select(each => each.Name));
            return $"{command.Name} has no option {option}{(near is null ? "" : $"; did you mean {near}?")}";
        }
        return words.Count > 0
            ? $"'{words[0]}' is one argument too many; put quotes around a cron string, and around a time with a space in it"
            : parsed.Errors[0].Message;
    }
}
