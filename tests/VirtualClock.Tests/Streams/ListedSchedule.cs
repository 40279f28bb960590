using VirtualClock.Schedules;

namespace VirtualClock.Tests;

/// <summary>A schedule of given occurrences, which must be in order.</summary>
internal sealed class ListedSchedule(IEnumerable<(string Id, DateTimeOffset At)> listed) : ISchedule
{
    private IEnumerable<Occurrence> All => listed.Select(each => new Occurrence(each.Id, each.At, each.At));

    public IEnumerable<Occurrence> Occurrences(DateTimeOffset from, DateTimeOffset to) =>
        All.Where(each => each.At >= from && each.At < to);

    public Occurrence? Next(DateTimeOffset after) => All.Where(each => each.At > after).Cast<Occurrence?>().FirstOrDefault();

    public Occurrence? Previous(DateTimeOffset before) => All.Where(each => each.At < before).Cast<Occurrence?>().LastOrDefault();
}
