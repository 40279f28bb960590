namespace Legacy;

/// <summary>Keeps an exchange rate fresh. It takes no clock, and its project refers to no package.</summary>
public sealed class RateBoard : IDisposable
{
    private readonly Func<CancellationToken, Task<decimal>> _fetch;
    private readonly Timer _timer;
    private volatile Quote? _quote;

    public RateBoard(Func<CancellationToken, Task<decimal>> fetch)
    {
        _fetch = fetch;
        _timer = new Timer(state => _ = RefreshAsync(), null, TimeSpan.Zero, TimeSpan.FromHours(1));
    }

    /// <summary>The last rate, or null once it is more than three hours old.</summary>
    public decimal? Rate => _quote is { } quote && DateTime.UtcNow - quote.At <= TimeSpan.FromHours(3) ? quote.Rate : null;

    public void Dispose() => _timer.Dispose();

    // Three tries of ten seconds each, with a pause that doubles.
    private async Task RefreshAsync()
    {
        for (var attempt = 0; attempt < 3; attempt++)
        {
            using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(10));
            try
            {
                _quote = new Quote(await _fetch(timeout.Token), DateTime.UtcNow);
                return;
            }
            catch (OperationCanceledException)
            {
                await Task.Delay(TimeSpan.FromMinutes(1 << attempt));
            }
        }
    }

    private sealed record Quote(decimal Rate, DateTime At);
}
