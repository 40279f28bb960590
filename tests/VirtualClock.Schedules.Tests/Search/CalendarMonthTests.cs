namespace VirtualClock.Schedules.Tests;

public class CalendarMonthTests
{
    [Test]
    public void Every_day_lies_in_the_month_that_DateOnly_gives() => Enumerable.Range(0, Tick.Days).Where(day =>
    {
        var date = DateOnly.FromDayNumber(day);
        var expected = new CalendarMonth(date.Year, date.Month, day - date.Day + 1, DateTime.DaysInMonth(date.Year, date.Month));
        return CalendarMonth.Of(day) != expected || CalendarMonth.Of(date.Year, date.Month) != expected;
    }).Take(3).ShouldBeEmpty();
}
