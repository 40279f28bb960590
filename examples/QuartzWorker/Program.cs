// Runs the jobs of a schedule file on Quartz, until Ctrl-C. Given a PostgreSQL connection string, all copies of it share the firings,
// and make up for those that passed while none was running.
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;
using QuartzWorker;
using VirtualClock.Formats;
using VirtualClock.Quartz;

var jobs = ScheduleFile.Load(Path.Combine(AppContext.BaseDirectory, "jobs.yml"));
var builder = Host.CreateApplicationBuilder();
builder.Logging.AddFilter("Quartz", LogLevel.Warning).AddSimpleConsole(console => console.SingleLine = true);
builder.Services.AddQuartz(quartz =>
{
    quartz.ScheduleJob<PrintJob>("jobs", jobs);
    if (args is [var connectionString])
    {
        quartz.ConfigureScheduler(scheduler => scheduler.GenerateInstanceId = true);
        quartz.UsePersistentStore(store => store.UsePostgres(connectionString).ProvisionSchema().UseClustering());
    }
});
builder.Services.AddQuartzHostedService(service => service.WaitForJobsToComplete = true);
await builder.Build().RunAsync();
