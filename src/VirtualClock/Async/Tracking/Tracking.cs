namespace VirtualClock;

/// <summary>Starts following the runtime's work on first use, in the best way that <see cref="TrackingCheck"/> can prove.</summary>
internal static class Tracking
{
    private static readonly Lock Gate = new();
    private static RuntimeEvents? _events;
    private static volatile bool _isDecided;
    private static NotSupportedException? _failure;

    /// <summary>The pool's insides, or null if work can only be counted.</summary>
    public static RuntimeInternals.Pool? Pool { get; private set; }

    /// <summary>How often the events have been switched off.</summary>
    public static int Epoch { get; private set; }

    /// <exception cref="NotSupportedException">Work cannot be followed on this runtime.</exception>
    public static void Start()
    {
        if (!TryStart())
            throw new NotSupportedException(_failure!.Message, _failure.InnerException);
    }

    public static bool TryStart()
    {
        if (!_isDecided)
            Decide();
        return _failure is null;
    }

    /// <summary>Switches off the events, which cost every await in the process, if the pool can be made to notice them again.</summary>
    public static void Pause()
    {
        if (Pool is null)
            return;
        _events!.Switch(on: false);
        QueuedWork.Clear();
        Epoch++;
    }

    public static void Resume()
    {
        if (Pool is null || Epoch == 0)
            return;
        QueuedWork.Clear();
        _events!.Switch(on: true);
    }

    private static void Decide()
    {
        lock (Gate)
        {
            if (_isDecided)
                return;
            _events = new RuntimeEvents();
            BackgroundFailures.Listen();
            try
            {
                Pool = TrackingCheck.TryOrdering();
                if (Pool is null)
                    TrackingCheck.Counting();
            }
            catch (NotSupportedException failure)
            {
                _failure = failure;
            }
            RunMonitor.Add(null);
            _isDecided = true;
        }
    }
}
