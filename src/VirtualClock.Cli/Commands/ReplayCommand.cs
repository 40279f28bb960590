using System.CommandLine;
using System.Reactive.Linq;
using Spectre.Console;
using VirtualClock.Schedules;

namespace VirtualClock.Cli;

internal sealed class ReplayCommand : MergingCommand
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(50);

    private readonly WindowOptions _window = new();

    private readonly Option<string> _speed = new("--speed")
    {
        Description = "A rate (1d/s, 90m/s), a multiple (3600x) or max",
        HelpName = "speed",
        DefaultValueFactory = _ => "1d/s",
    };

    public ReplayCommand()
        : base("replay", "Play the occurrences in accelerated time") => Takes(_window.From, _window.To, _speed);

    public override IReadOnlyList<string> Examples =>
    [
        "vclock replay office.yml --from 2026-01-01 --to 2027-01-01 --speed 7d/s",
        "vclock replay '*/15 * * * *' --to +1d --speed 3600x | ./on-each-line",
    ];

    protected override async Task<int> RunAsync(Request request)
    {
        var (terminal, (from, to)) = (request.Terminal, _window.Read(request));
        var clock = new VirtualTimeClock(from, request.Zone.Id);
        var replay = new Replay(clock, ReplaySpeed.Parse(request.Parsed.GetRequiredValue(_speed)), to, terminal.Time);
        var occurrences = request.Schedule.Observe(clock).TakeWhile(occurrence => occurrence.At < to);
        var interrupt = new TaskCompletionSource();
        using var handler = terminal.OnInterrupt?.Invoke(() => interrupt.TrySetResult());
        if (terminal.Screen is { Profile.Capabilities.Ansi: true } screen)
            await ShowAsync(new ReplayView(clock, replay, terminal, screen), screen, replay, occurrences, terminal, interrupt.Task);
        else
            await PrintAsync(replay, occurrences, terminal, interrupt.Task);
        return interrupt.Task.IsCompleted ? Tool.Interrupted : 0;
    }

    private static async Task PrintAsync(Replay replay, IObservable<Occurrence> occurrences, Terminal terminal, Task interrupt)
    {
        using var subscription = occurrences.Subscribe(occurrence =>
        {
            terminal.Line(Words.Line(occurrence));
            terminal.Out.Flush();
        });
        await PlayAsync(replay, run => Task.WhenAny(run, interrupt));
    }

    private static async Task ShowAsync(
        ReplayView view, IAnsiConsole screen, Replay replay, IObservable<Occurrence> occurrences, Terminal terminal, Task interrupt)
    {
        using var subscription = occurrences.Subscribe(view.Add);
        await screen.Live(view.Draw()).StartAsync(async live =>
        {
            var isDone = await PlayAsync(replay, async run =>
            {
                while (!run.IsCompleted && !interrupt.IsCompleted && ApplyKeys(terminal, replay))
                {
                    live.UpdateTarget(view.Draw());
                    await Task.WhenAny(run, interrupt, Task.Delay(Refresh, terminal.Time));
                }
            });
            live.UpdateTarget(view.Draw(isDone ? "done" : "stopped"));
        });
    }

    /// <summary>Plays for as long as the watcher goes on. True if that was to the end.</summary>
    private static async Task<bool> PlayAsync(Replay replay, Func<Task, Task> watch)
    {
        using var stop = new CancellationTokenSource();
        var run = replay.RunAsync(stop.Token);
        await watch(run);
        await stop.CancelAsync();
        try
        {
            await run;
            return true;
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private static bool ApplyKeys(Terminal terminal, Replay replay)
    {
        while (terminal.ReadKey?.Invoke() is { } key)
        {
            if (!ReplayKeys.Apply(key, replay))
                return false;
        }
        return true;
    }
}
