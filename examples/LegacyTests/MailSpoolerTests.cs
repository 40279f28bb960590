using VirtualClock;

namespace Legacy.Tests;

public class MailSpoolerTests
{
    [Test]
    public void A_batch_goes_out_when_it_is_full_or_after_half_a_minute_of_silence() => new VirtualTimeClock().Run(async () =>
    {
        var batches = new List<string>();
        using var spooler = new MailSpooler(batch =>
        {
            batches.Add($"{DateTime.UtcNow:mm:ss} {string.Join('+', batch)}");
            return true;
        });

        foreach (var mail in new[] { "a", "b", "c", "d" })
        {
            spooler.Post(mail);
            await Task.Delay(TimeSpan.FromSeconds(10));
        }
        await Task.Delay(TimeSpan.FromMinutes(1));

        batches.ShouldBe(["00:20 a+b+c", "01:00 d"]);
    });

    [Test]
    public void The_count_waits_for_a_batch_that_is_being_retried() => new VirtualTimeClock().Run(async () =>
    {
        using var spooler = new MailSpooler(_ => DateTime.UtcNow.Hour >= 1);
        spooler.Post("a");
        await Task.Delay(TimeSpan.FromMinutes(1));

        spooler.Sent.ShouldBe(1);

        DateTime.UtcNow.TimeOfDay.ShouldBe(new TimeSpan(1, 0, 30));
    });
}
