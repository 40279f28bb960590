using VirtualClock.Schedules;

namespace Worker;

public interface IJobRunner
{
    Task RunAsync(Occurrence job, CancellationToken cancellationToken);
}

internal sealed class ConsoleJobRunner : IJobRunner
{
    public Task RunAsync(Occurrence job, CancellationToken cancellationToken) => Console.Out.WriteLineAsync($"Running {job}");
}
