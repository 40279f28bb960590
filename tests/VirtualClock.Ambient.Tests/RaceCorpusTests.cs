namespace VirtualClock.Ambient.Tests;

public class RaceCorpusTests
{
#if FIELDS
    private static IEnumerable<RaceCorpus.Race> Races => RaceCorpus.All;
#else
    private static IEnumerable<RaceCorpus.Race> Races => RaceCorpus.All.Where(race => !race.NeedsFields);
#endif

    [TestCaseSource(nameof(Races))]
    public void A_sweep_finds_the_bug_and_its_text_replays_it(RaceCorpus.Race race)
    {
        var failure = Should.Throw<FaultSweepException>(() => FaultSweep.Run(1000, _ => race.Run(false)));

        failure.Message.ShouldNotContain("not exactly repeatable");
        var pasted = ClockFaults.Parse(failure.Faults.ToString().Split('"')[1]);
        pasted.ShouldBe(failure.Faults);
        Should.Throw<Exception>(() => new VirtualTimeClock { Faults = pasted }.Run(() => race.Run(false)))
            .Message.ShouldBe(failure.InnerException!.Message);
    }

    [TestCaseSource(nameof(Races))]
    public void Its_mended_twin_passes_in_many_orders(RaceCorpus.Race race)
    {
        using var tally = FaultSweep.Tally();
        FaultSweep.Run(60, _ => race.Run(true));
        tally.DistinctOrders.ShouldBeGreaterThan(1);
    }
}
