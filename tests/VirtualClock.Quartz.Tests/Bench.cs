using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Quartz;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz.Tests;

public enum Store
{
    Memory,
    Database,
}

/// <summary>A virtual clock, a store, and the applications that run on them one after another. The database is SQLite in memory.</summary>
public sealed class Bench : IDisposable
{
    /// <summary>On Monday, at 09:00, come the occurrences of Saturday, Sunday and Monday.</summary>
    public const string Weekdays = "{ id: daily, due: { hour: 9 }, omit: { day_of_week: sat..sun }, shift: 1d, duration: 5m, flags: [a] }";

    private readonly SqliteConnection? _database;
    private IHost? _host;

    /// <param name="store">Where Quartz keeps its triggers.</param>
    /// <param name="start">By default, a Monday's midnight.</param>
    public Bench(Store store, string start = "2026-03-02T00:00Z")
    {
        Clock = new VirtualTimeClock(At(start)) { StallTimeout = TimeSpan.FromMinutes(1) };
        _database = store == Store.Database ? new SqliteConnection($"Data Source={Guid.NewGuid()};Mode=Memory;Cache=Shared") : null;
        _database?.Open();
    }

    public VirtualTimeClock Clock { get; }

    public SqliteConnection Database => _database!;

    public IScheduler Scheduler { get; private set; } = null!;

    public IServiceProvider Services => _host!.Services;

    /// <summary>The keys of the triggers that were paused, as a deployment does to change them.</summary>
    public ConcurrentQueue<TriggerKey> Paused { get; } = [];

    public bool IsStopping => Services.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping.IsCancellationRequested;

    public ConcurrentQueue<Run> Runs { get; } = [];

    public Func<Run, Task> Work { get; set; } = _ => Task.CompletedTask;

    public IEnumerable<Occurrence> Fired => Runs.Select(run => run.Occurrence);

    /// <summary>Each run as its id, and the day and time at which it was due.</summary>
    public string Log => string.Join(", ", Fired.Select(o => string.Create(CultureInfo.InvariantCulture, $"{o.Id} {o.DueAt:ddd HH:mm}")));

    public static DateTimeOffset At(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    public static ScheduleFile File(params string[] entries) => ScheduleFile.Parse($"[{string.Join(", ", entries)}]");

    /// <summary>Stops the running application, if any, and starts one with this schedule.</summary>
    public Task Deploy(
        ISchedule schedule, MissedOccurrences missed = MissedOccurrences.All, Action<ITriggerConfigurator<RecordingJob>>? trigger = null) =>
        Start(quartz => quartz.ScheduleJob("jobs", schedule, missed, trigger));

    public async Task Start(Action<IQuartzBuilder> configure, string? name = null)
    {
        await Stop();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton<TimeProvider>(Clock).AddSingleton(this).AddQuartzHostedService();
        _ = name is null ? builder.Services.AddQuartz(Configure) : builder.Services.AddQuartz(name, Configure);
        _host = builder.Build();
        await _host.StartAsync();
        Scheduler = await _host.Services.GetRequiredKeyedService<ISchedulerFactory>(name).GetScheduler();
        await Clock.SettleAsync();

        void Configure(IQuartzBuilder quartz)
        {
            quartz.ConfigureScheduler(options => options.IdleWaitTime = TimeSpan.FromDays(1));
            quartz.AddSchedulerListener(new PauseListener(Paused));
            if (_database is not null)
            {
                quartz.UsePersistentStore(store => store.UseSqlite(_database.ConnectionString).ProvisionSchema()
                    .ConfigureStore(options => options.MisfireHandlerFrequency = TimeSpan.FromHours(1)));
            }
            configure(quartz);
        }
    }

    public async Task Stop()
    {
        if (_host is null)
            return;
        await _host.StopAsync();
        await ((IAsyncDisposable)_host).DisposeAsync();
        _host = null;
    }

    public void Play(Func<Task> body) => Clock.Run(async () =>
    {
        await body();
        await Stop();
    });

    public void Pass(double hours) => Clock.Advance(TimeSpan.FromHours(hours));

    public void Dispose() => _database?.Dispose();

    /// <summary>A store that holds what this one holds now, as after a crash at this moment.</summary>
    public Bench Snapshot()
    {
        var copy = new Bench(Store.Database, $"{Clock.Now.AddMinutes(1):O}");
        Database.BackupDatabase(copy.Database);
        return copy;
    }

    public object? Sql(string text)
    {
        using var command = new SqliteCommand(text, Database);
        return command.ExecuteScalar();
    }

    private sealed class PauseListener(ConcurrentQueue<TriggerKey> paused) : ISchedulerListener
    {
        public ValueTask TriggerPaused(IScheduler scheduler, TriggerKey triggerKey, CancellationToken cancellationToken = default)
        {
            paused.Enqueue(triggerKey);
            return default;
        }
    }
}

public sealed record Run(Occurrence Occurrence, DateTimeOffset Time, bool Recovering, int Retry);

public sealed class RecordingJob(Bench bench) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        var run = new Run(context.GetOccurrence(), bench.Clock.Now, context.Recovering, context.RetryAttempt);
        bench.Runs.Enqueue(run);
        await bench.Work(run);
    }
}
