using CsCheck;

namespace VirtualClock.Tests;

public class WorkQueueTests
{
    // Due times mostly rise, so that the line fills, wraps round, gets holes and is repacked. Ranks run out on the way.
    [Test]
    public void It_hands_out_work_in_the_order_of_a_sorted_list() =>
        Gen.Select(Gen.Int[0, 99], Gen.Int[0, 999]).Array[1500].Holds(40, script =>
    {
        var (timeline, queue) = (new VirtualTimeClock().Timeline, new WorkQueue(firstRank: uint.MaxValue - 500));
        List<(WorkItem Item, long Due)> model = [];
        void Put(WorkItem item, long due)
        {
            queue.Put(item, due, queue.NextRank());
            model.RemoveAll(each => each.Item == item);
            model.Insert(model.FindLastIndex(each => each.Due <= due) + 1, (item, due));
        }

        foreach (var (step, (verb, pick)) in script.Index())
        {
            if (verb < 62 || model.Count == 0)
            {
                Put(new ClockTimer(timeline, _ => { }, null), step / 3 - (verb < 8 ? pick % 50 : 0));
            }
            else if (verb < 67)
            {
                Put(model[pick % model.Count].Item, step / 3 - pick % 2 * 9);
            }
            else if (verb < 87)
            {
                queue.Remove(model[pick % model.Count].Item);
                model.RemoveAt(pick % model.Count);
            }
            else
            {
                queue.First().Item.ShouldBeSameAs(model[0].Item);
                queue.Remove(model[0].Item);
                model.RemoveAt(0);
            }
            queue.FirstDue.ShouldBe(model.Count > 0 ? model[0].Due : Timeline.Never);
        }
        queue.Snapshot().ShouldBe(model);
    });

    [Test]
    public void Thousands_of_subscriptions_each_get_their_own_times()
    {
        var (clock, seen) = (new VirtualTimeClock(), new int[1440]);
        foreach (var minute in Enumerable.Range(0, seen.Length))
        {
            var entry = new Schedules.VirtualDate("job")
            {
                Due = [new Schedules.TimePattern { Hour = minute / 60, Minute = minute % 60 }],
                Omit = [new Schedules.TimePattern { DayOfWeek = "sat,sun" }],
            };
            entry.Observe(clock).Subscribe(each => seen[(int)clock.Now.TimeOfDay.TotalMinutes] += each.At == clock.Now ? 1 : 1000);
        }

        clock.Advance(TimeSpan.FromDays(70) - TimeSpan.FromTicks(1));

        seen.ShouldAllBe(count => count == 50);
    }
}
