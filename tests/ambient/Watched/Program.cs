using VirtualClock;

for (var round = 0; round < 600; round++)
{
    new VirtualTimeClock().Run(Report);
    await Task.Delay(500);
}

static async Task Report()
{
    await Task.Delay(TimeSpan.FromDays(1));
    Console.WriteLine($"old code in {DateTime.UtcNow.Year}");
}
