namespace Suite;

/// <summary>Counts hundredths of a second, with a loop and with a thread.</summary>
public sealed class Service : IDisposable
{
    private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(10);

    private readonly VirtualTimeClock _clock = VirtualTimeClock.Current.ShouldNotBeNull();
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;
    private int _byLoop;
    private int _byThread;
    private int _users;

    public Service()
    {
        _ = Task.Run(async () =>
        {
            for (; !_stop.IsCancellationRequested; _byLoop++)
                await Task.Delay(Period);
        });
        _thread = new Thread(() =>
        {
            while (!_stop.Token.WaitHandle.WaitOne(Period))
                _byThread++;
        });
        _thread.Start();
    }

    public async Task CheckAsync()
    {
        (VirtualTimeClock.Current, Interlocked.Increment(ref _users)).ShouldBe((_clock, 1));
        await Task.Delay(TimeSpan.FromSeconds(1));
        await _clock.SettleAsync();
        (_byLoop, _byThread).ShouldBe(((int)(_clock.Elapsed / Period), (int)(_clock.Elapsed / Period)));
        Interlocked.Decrement(ref _users);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        File.AppendAllText(Path.Combine(AppContext.BaseDirectory, "disposed.txt"), $"{DateTime.UtcNow.Year}\n");
    }
}

[Class]
public class SharedClockTests
#if Xunit || XunitV3
    (Service service) : IClassFixture<Service>
#endif
{
#if NUnit || MSTest
    private static Service service = null!;
#endif

#if NUnit
    [OneTimeSetUp]
    public static void Start() => service = new();

    [OneTimeTearDown]
    public static void Stop() => service.Dispose();
#elif MSTest
    [ClassInitialize]
    public static void Start(TestContext _) => service = new();

    [ClassCleanup]
    public static void Stop() => service.Dispose();
#endif

    [Rows]
    [Row(1)]
    [Row(2)]
    [Row(3)]
    public async Task Tests_take_the_fixtures_clock_in_turn(int row)
    {
        row.ShouldBePositive();
        await service.CheckAsync();
    }

    // Real time passes here, in which the fixture's timers must stand still.
    [Fact]
    [RealTime]
    public async Task One_of_them_may_opt_out()
    {
        await Task.Delay(50);
        (service is not null, VirtualTimeClock.Current, DateTime.UtcNow.Year > 2020).ShouldBe((true, null, true));
    }
}

#if Xunit || XunitV3
[CollectionDefinition(nameof(Services))]
public class Services : ICollectionFixture<Service>;

[Collection(nameof(Services))]
public class FirstOfCollectionTests(Service service)
{
    [Fact]
    public Task It_shares_the_collections_clock() => service.CheckAsync();
}

[Collection(nameof(Services))]
public class SecondOfCollectionTests(Service service, SecondOfCollectionTests.Own own) : IClassFixture<SecondOfCollectionTests.Own>
{
    [Fact]
    public async Task So_does_a_class_fixture()
    {
        await service.CheckAsync();
        own.Clock.ShouldBeSameAs(VirtualTimeClock.Current);
    }

    public class Own
    {
        public VirtualTimeClock? Clock { get; } = VirtualTimeClock.Current;
    }
}
#endif
