using VirtualClock;

namespace Legacy.Tests;

public class RateBoardTests
{
    [Test]
    public void A_bank_that_hangs_is_tried_three_times_an_hour() => new VirtualTimeClock().Run(async () =>
    {
        var calls = new List<string>();
        using var board = new RateBoard(token =>
        {
            calls.Add($"{DateTime.UtcNow:HH:mm:ss}");
            return Hang(token);
        });

        await Task.Delay(TimeSpan.FromMinutes(90));

        calls.ShouldBe(["00:00:00", "00:01:10", "00:03:20", "01:00:00", "01:01:10", "01:03:20"]);
    });

    [Test]
    public void A_rate_is_withdrawn_after_three_hours_without_news() => new VirtualTimeClock().Run(async () =>
    {
        var answers = new Queue<decimal>([1.08m]);
        using var board = new RateBoard(token => answers.TryDequeue(out var rate) ? Task.FromResult(rate) : Hang(token));

        await Task.Delay(TimeSpan.FromHours(3));
        board.Rate.ShouldBe(1.08m);

        await Task.Delay(TimeSpan.FromMilliseconds(1));
        board.Rate.ShouldBeNull();
    });

    private static Task<decimal> Hang(CancellationToken token) => new TaskCompletionSource<decimal>().Task.WaitAsync(token);
}
