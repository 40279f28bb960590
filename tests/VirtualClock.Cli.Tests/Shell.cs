using System.Text;
using System.Text.RegularExpressions;
using Spectre.Console;

namespace VirtualClock.Cli.Tests;

/// <summary>Runs the tool in this process, on a machine in Berlin on which it is noon on Monday 2026-01-05.</summary>
internal sealed record Shell
{
    public static readonly string Office = Repository.PathOf("samples/office.virtualdate.yml");

    public VirtualTimeClock Clock { get; init; } = new(new DateTimeOffset(2026, 1, 5, 12, 0, 0, TimeSpan.FromHours(1)), "Europe/Berlin");

    /// <summary>What standard input holds.</summary>
    public string Input { get; init; } = "";

    /// <summary>The colours of an 80-column screen, or null for a pipe.</summary>
    public ColorSystemSupport? Screen { get; init; }

    public TextWriter Out { get; init; } = new StringWriter();

    public Func<ConsoleKeyInfo?>? ReadKey { get; init; }

    public Func<Action, IDisposable>? OnInterrupt { get; init; }

    /// <summary>The arguments of a command line in the help or the manual.</summary>
    public static string[] Arguments(string line) =>
    [
        .. Regex.Matches(line.Split([" | ", " > "], StringSplitOptions.None)[0], "'[^']*'|\\S+").Skip(1)
        .Select(word => word.Value switch
        {
            "office.yml" => Office,
            "samples" => Repository.PathOf("samples"),
            var other => other.Trim('\''),
        }),
    ];

    public Result Run(params string[] args)
    {
        using var error = new StringWriter();
        var terminal = new Terminal(Out, error, Clock)
        {
            OpenInput = () => new MemoryStream(Encoding.UTF8.GetBytes(Input)),
            Screen = Screen is { } colours ? OpenScreen(colours) : null,
            ReadKey = ReadKey,
            OnInterrupt = OnInterrupt,
        };
        Clock.StallTimeout = TimeSpan.FromMinutes(1);
        var code = Clock.Run(() => Tool.RunAsync(args, terminal));
        return new Result(code, Out.ToString()!.ReplaceLineEndings("\n").TrimEnd(), error.ToString().ReplaceLineEndings("\n").TrimEnd());
    }

    /// <summary>The output of a call that must succeed.</summary>
    public string Output(params string[] args)
    {
        var result = Run(args);
        (result.Code, result.Error).ShouldBe((0, ""));
        return result.Out;
    }

    private IAnsiConsole OpenScreen(ColorSystemSupport colours)
    {
        var screen = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Out),
            Ansi = AnsiSupport.Yes,
            ColorSystem = colours,
            Interactive = InteractionSupport.Yes,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        (screen.Profile.Width, screen.Profile.Height) = (80, 24);
        return screen;
    }

    public sealed record Result(int Code, string Out, string Error);
}
