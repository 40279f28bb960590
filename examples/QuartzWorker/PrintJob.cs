using Quartz;
using VirtualClock.Quartz;

namespace QuartzWorker;

public sealed class PrintJob : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default) =>
        await Console.Out.WriteLineAsync($"{(context.Recovering ? "Recovering" : "Running")} {context.GetOccurrence()}");
}
