using System.Reactive.Concurrency;

namespace VirtualClock;

/// <summary>
/// The clock as Rx's <see cref="VirtualTimeScheduler{TAbsolute, TRelative}"/>. The base class's loops cannot be overridden, so they
/// are handed one stand-in item, which takes a step through the <see cref="Driver"/> each time that it is invoked.
/// </summary>
internal sealed class ClockScheduler : VirtualTimeScheduler<long, long>, IScheduler, ISchedulerPeriodic, IStopwatchProvider
{
    private readonly Timeline _timeline;
    private readonly NextStep _next;

    public ClockScheduler(Timeline timeline)
        : this(timeline, new NextStep(timeline))
    {
    }

    private ClockScheduler(Timeline timeline, NextStep next)
        : base(0, next) => (_timeline, _next) = (timeline, next);

    public Timeline Timeline => _timeline;

    public void Show(long now) => Clock = now;

    public override IDisposable ScheduleAbsolute<TState>(TState state, long dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        var item = Create(state, action);
        _timeline.AddAt(item, Math.Max(dueTime, long.MinValue / 2));
        return item;
    }

    IDisposable IScheduler.Schedule<TState>(TState state, Func<IScheduler, TState, IDisposable> action) =>
        ((IScheduler)this).Schedule(state, TimeSpan.Zero, action);

    IDisposable IScheduler.Schedule<TState>(TState state, TimeSpan dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        var item = Create(state, action);
        _timeline.AddAfter(item, dueTime.Ticks);
        return item;
    }

    IDisposable IScheduler.Schedule<TState>(TState state, DateTimeOffset dueTime, Func<IScheduler, TState, IDisposable> action)
    {
        var item = Create(state, action);
        item.FollowsWallClock = true;
        _timeline.AddAt(item, dueTime.UtcTicks);
        return item;
    }

    public IDisposable SchedulePeriodic<TState>(TState state, TimeSpan period, Func<TState, TState> action)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(period, TimeSpan.Zero);
        ArgumentNullException.ThrowIfNull(action);
        var item = new PeriodicAction<TState>(_timeline, state, action);
        _timeline.AddAfter(item, period.Ticks, period.Ticks);
        return item;
    }

    IStopwatch IStopwatchProvider.StartStopwatch() => new ProviderStopwatch(_timeline.Clock);

    protected override object? GetService(Type serviceType) =>
        serviceType == typeof(ISchedulerPeriodic) ? this : base.GetService(serviceType);

    protected override long Add(long absolute, long relative) => Timeline.Sum(Math.Max(absolute, _timeline.Now), relative);

    protected override DateTimeOffset ToDateTimeOffset(long absolute) => _timeline.WallAt(Math.Max(absolute, _timeline.Now));

    protected override long ToRelative(TimeSpan timeSpan) => timeSpan.Ticks;

    protected override IScheduledItem<long>? GetNext() => _next.Peek();

    private ScheduledAction<TState> Create<TState>(TState state, Func<IScheduler, TState, IDisposable> action)
    {
        ArgumentNullException.ThrowIfNull(action);
        return new ScheduledAction<TState>(_timeline, state, action) { CameThroughScheduler = true };
    }

    private sealed class NextStep(Timeline timeline) : IScheduledItem<long>, IComparer<long>
    {
        private long _target = -1;
        private bool _isMidLoop;
        private bool _isCeiling;
        private StepCounter _toTarget;
        private StepCounter _pastTarget;

        public long DueTime { get; private set; }

        private Driver Driver => timeline.Clock.Driver;

        // Outside its loop, the base class compares only a new target with the present. Calling an equal target later makes an
        // advance by zero run what is due.
        public int Compare(long x, long y)
        {
            if (timeline.Scheduler.IsEnabled)
                return x.CompareTo(y);
            _target = x;
            return x < timeline.Now || x > timeline.End ? -1 : 1;
        }

        public NextStep? Peek()
        {
            if (!_isMidLoop)
                (_toTarget, _pastTarget) = (new(Driver.StepBudget, perInstant: true), new(Driver.StepBudget, perInstant: false));
            _isMidLoop = false;
            try
            {
                using var turn = Driver.Begin();
                var due = timeline.NextDue;
                if (due == Timeline.Never && timeline.Now > _target)
                    Driver.RefuseEndOfCalendar();
                _isCeiling = due > Math.Max(Driver.Horizon, _target);
                DueTime = _isCeiling ? Driver.Horizon : due;
                return due == Timeline.Never ? null : this;
            }
            catch
            {
                Stop();
                throw;
            }
        }

        public void Invoke()
        {
            try
            {
                using var turn = Driver.Begin();
                if (!_isCeiling)
                    Driver.RunOne(DueTime, Driver.Stay, ref timeline.Now <= _target ? ref _toTarget : ref _pastTarget);
                _isMidLoop = !_isCeiling && timeline.Scheduler.IsEnabled;
            }
            finally
            {
                // A callback's Sleep reaches only the base class's Clock, which the end of its loop may set back.
                timeline.Skip(0);

                // The base class would stay "running" for ever after an exception.
                if (!_isMidLoop)
                    Stop();
            }
        }

        // The target of a loop that was broken off must not let the next one pass the ceiling.
        private void Stop()
        {
            _target = -1;
            timeline.Scheduler.Stop();
        }
    }
}
