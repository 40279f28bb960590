namespace VirtualClock;

/// <summary>The clock met endless work and stopped at its <see cref="VirtualTimeClock.StepBudget"/>. It stays usable.</summary>
public sealed class StepBudgetExceededException : InvalidOperationException
{
    internal StepBudgetExceededException(string message, string busiestWork, Exception? inner = null)
        : base(message, inner) => BusiestWork = busiestWork;

    /// <summary>The name of the work that took most of the last steps, as in <see cref="PendingWork.Name"/>.</summary>
    public string BusiestWork { get; }
}
