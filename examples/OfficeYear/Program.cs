// Plays a year of the office schedule on the virtual clock and prints it as a timeline.
using System.Globalization;
using VirtualClock;
using VirtualClock.Formats;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;

const string zone = "Europe/Berlin";
var office = ScheduleFile.Load(Path.Combine(AppContext.BaseDirectory, "office.virtualdate.yml"), zone);
var start = new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.FromHours(1));
var clock = new VirtualTimeClock(start, zone);
var (last, count, shifted) = (start.AddDays(-1), 0, 0);

using var subscription = office.Observe(clock).Subscribe(occurrence =>
{
    // Inside a subscriber, the clock reads the occurrence's own time.
    var now = clock.GetLocalNow();
    if (now.Month != last.Month)
        Console.WriteLine($"\n{now:MMMM yyyy}");
    var day = now.Date == last.Date ? "" : $"{now:ddd dd}";
    var mark = occurrence.IsShifted ? $"<< shifted from {occurrence.DueAt:ddd dd MMM}" : "";
    Console.WriteLine($"  {day,-6}  {now:HH:mm}  {occurrence.Id,-9}  {mark}".TrimEnd());
    (last, count, shifted) = (now, count + 1, shifted + (occurrence.IsShifted ? 1 : 0));
});

clock.AdvanceTo(start.AddYears(1).AddTicks(-1));
Console.WriteLine($"\n{count} occurrences in 2026 ({zone}), {shifted} of them shifted.");
