// A Generic Host worker that runs the jobs of a schedule file on the real clock, until Ctrl-C.
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Worker;

var builder = Host.CreateApplicationBuilder(args);
builder.Services.AddSingleton(TimeProvider.System);
builder.Services.AddSingleton<IJobRunner, ConsoleJobRunner>();
builder.Services.AddScheduledJobs(Path.Combine(AppContext.BaseDirectory, "jobs.yml"));
await builder.Build().RunAsync();
