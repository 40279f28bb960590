using System.Reactive.Concurrency;
using System.Reactive.Linq;
using VirtualClock.Testing;

namespace VirtualClock.Ambient.Tests;

public class RxTests
{
    private static readonly TimeSpan Frame = TimeSpan.FromMilliseconds(1);

    private static readonly Dictionary<string, (Func<IObservable<string>, IObservable<string>> Apply, string Expected)> Operators = new()
    {
        ["Throttle"] = (keys => keys.Throttle(Frame * 3), "------b-----(c|)"),
        ["Delay"] = (keys => keys.Delay(Frame * 2), "---a-b------c-|"),
        ["Timeout"] = (keys => keys.Timeout(Frame * 4, Observable.Return("t")), "-a-b---(t|)"),
        ["Sample"] = (keys => keys.Sample(Frame * 7), "-------b------(c|)"),
        ["Buffer"] = (keys => keys.Buffer(Frame * 7).Select(list => $"{list.Count}"), "-------2----(1|)"),
        ["ObserveOn"] = (keys => keys.ObserveOn(Scheduler.Default), "-a-b------c-|"),
        ["TakeUntil an instant"] = (keys => keys.TakeUntil(DateTimeOffset.UtcNow + (Frame * 5)), "-a-b-|"),
        ["Delay racing a timer"] = (keys => keys.Delay(Frame).Amb(Observable.Timer(Frame * 3).Select(_ => "t")), "--a-b------c-|"),
    };

    private static IEnumerable<string> Names => Operators.Keys;

    private static IEnumerable<IScheduler> Schedulers =>
        [Scheduler.Default, TaskPoolScheduler.Default, ThreadPoolScheduler.Instance, Scheduler.CurrentThread];

    [TestCaseSource(nameof(Names))]
    public void An_operator_needs_no_scheduler_in_a_plain_marble_test(string name) => MarbleTest.Run(m => Expect(m, name));

    [TestCaseSource(nameof(Names))]
    public void An_operator_needs_no_scheduler_in_an_async_marble_test(string name) => MarbleTest.Run(async m =>
    {
        await Task.Yield();
        Expect(m, name);
    });

    [TestCaseSource(nameof(Schedulers))]
    public void A_default_scheduler_keeps_virtual_time(IScheduler scheduler) => TimeOf(async () =>
    {
        await Observable.Timer(Hour, scheduler);
        await Observable.Timer(DateTimeOffset.UtcNow + Hour, scheduler);
        (await Observable.Interval(Hour, scheduler).Take(2).Timestamp(scheduler)).Timestamp.Hour.ShouldBe(4);
    }).ShouldBe(Hour * 4);

    [Test]
    public void An_instant_may_lie_beyond_the_longest_timer() =>
        TimeOf(async () => await Observable.Timer(DateTimeOffset.UtcNow.AddDays(400))).ShouldBe(TimeSpan.FromDays(400));

    [Test]
    public async Task Outside_runs_Rx_is_as_it_was()
    {
        Scheduler.Default.AsLongRunning().ShouldNotBeNull();
        (await Observable.Timer(DateTimeOffset.UtcNow + Frame).Timestamp()).Timestamp.Year.ShouldBeGreaterThan(2020);
    }

    private static void Expect(MarbleContext m, string name) =>
        m.Expect(Operators[name].Apply(m.Cold("-a-b------c-|"))).ToBe(Operators[name].Expected);
}
