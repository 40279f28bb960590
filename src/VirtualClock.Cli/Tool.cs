using System.CommandLine;
using System.CommandLine.Help;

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
        "vclock next '30 9 * * mon-fri' -n 3 --zone Europe/Berlin",
        "vclock why office.yml --at 2026-01-31",
        "vclock replay office.yml --speed 1d/s",
        "vclock diff '0 3 * * *' '0 3 * * mon-fri'",
    ];

    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        try
        {
            return await ReportAsync(terminal, () => DispatchAsync(args, terminal));
        }
        catch (IOException error) when (SystemTerminal.IsClosedPipe(error))
        {
            return 0;
        }
    }

    /// <summary>Does some work and sends its output. A mistake of the user's becomes a message and <see cref="Failed"/>.</summary>
    public static async Task<int> ReportAsync(Terminal terminal, Func<Task<int>> work)
    {
        try
        {
            try
            {
                return await work();
            }
            finally
            {
                await terminal.Out.FlushAsync();
            }
        }
        catch (OutOfMemoryException)
        {
            terminal.Complain("vclock: this needs more memory than there is; split the file, give an earlier --to, or raise the limit");
            return Failed;
        }
        catch (Exception error) when (IsMistake(error))
        {
            foreach (var finding in Finding.Of(error))
                terminal.Complain(finding.ToString());
            return Failed;
        }
    }

    /// <summary>Whether an exception is the user's to mend, and not a fault of the tool.</summary>
    public static bool IsMistake(Exception error) => error is FormatException or ArgumentException or InvalidOperationException
        or UnauthorizedAccessException || (error is IOException failure && !SystemTerminal.IsClosedPipe(failure));

    private static async Task<int> DispatchAsync(string[] args, Terminal terminal)
    {
        var help = new HelpOption();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, Examples);
        var root = new Command("vclock", "Lists, explains, plans, replays, checks and compares schedule files, folders and cron strings.")
        {
            new ListCommand(), new NextCommand(), new WhyCommand(), new PlanCommand(), new ReplayCommand(), new CheckCommand(),
            new DiffCommand(), help, new VersionOption(),
        };

        // @daily is a schedule, not a file of more arguments.
        var parsed = root.Parse(Habits.Respell(args, root), new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command as ScheduleCommand;
        if (Misuse.Of(parsed, root) is { } misuse)
        {
            terminal.Complain($"vclock: {misuse}");
            terminal.Complain($"For the usage and examples, run: vclock {command?.Name}{(command is null ? "" : " ")}--help");
            return Misused;
        }
        return parsed.Action is null && command is not null
            ? await command.RunAsync(parsed, terminal)
            : parsed.Invoke(new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error });
    }
}
