// Replays a week of the office schedule at a day per second, or at the speed given (3600x, 6h/s, max). Ctrl-C stops it.
using System.Globalization;
using System.Reactive.Linq;
using VirtualClock;
using VirtualClock.Formats;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

const string zone = "Europe/Berlin";
var office = ScheduleFile.Load(Path.Combine(AppContext.BaseDirectory, "office.virtualdate.yml"), zone);
var start = new DateTimeOffset(2026, 1, 26, 0, 0, 0, TimeSpan.FromHours(1));
var clock = new VirtualTimeClock(start, zone);

// Everything on the clock speeds up together: the schedule, and the Rx operator that waits for each job to end.
using var subscription = office.Observe(clock)
    .SelectMany(job => Observable.Timer(job.Duration, clock).Select(_ => $"{job.Id} ends").StartWith($"{job.Id} starts"))
    .Subscribe(line => Console.WriteLine($"{clock.GetLocalNow():ddd dd MMM HH:mm}  {line}"));

using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

var replay = new Replay(clock, ReplaySpeed.Parse(args.FirstOrDefault() ?? "1d/s"), until: start.AddDays(7));
try
{
    await replay.RunAsync(stop.Token);
}
catch (OperationCanceledException)
{
    Console.WriteLine($"Stopped at {replay.Progress:P0}.");
}
