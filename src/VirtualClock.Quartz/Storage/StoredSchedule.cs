using Quartz;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz;

/// <summary>
/// A trigger's entries, as the text of a schedule file. It is kept in the trigger's job data, which has no limit on length in any
/// database, and which Quartz hands to the job that recovers a firing.
/// </summary>
internal sealed class StoredSchedule
{
    public const string Key = "VirtualClock.Schedule";

    // Read on first use, so that a text which this release cannot read fails its own trigger, and not the loading of all.
    private readonly Lazy<ScheduleFile> _file;

    private StoredSchedule(string text, ScheduleFile? file = null) => (Text, _file) = (text, new(() => file ?? ScheduleFile.Parse(text)));

    public string Text { get; }

    public ScheduleFile File => _file.Value;

    /// <summary>One schedule for each id, which is the unit that the missed policy looks at.</summary>
    public IReadOnlyList<ISchedule> ById =>
        field ??= [.. File.Entries.GroupBy(entry => entry.Id, (_, same) => same.Count() == 1 ? same.First() : Schedule.Merge(same))];

    public static StoredSchedule? In(JobDataMap data) => data.TryGetValue(Key, out var value) && value is string text ? new(text) : null;

    public static StoredSchedule Of(IEnumerable<VirtualDate> schedule)
    {
        try
        {
            var file = new ScheduleFile(schedule);
            return new StoredSchedule(file.ToYaml(), file);
        }
        catch (NotSupportedException error)
        {
            throw new ArgumentException($"Quartz stores a schedule as text, and {error.Message}", nameof(schedule), error);
        }
    }

    public static IEnumerable<VirtualDate> EntriesOf(ISchedule schedule) => schedule switch
    {
        null => throw new ArgumentNullException(nameof(schedule)),
        VirtualDate entry => [entry],
        ScheduleSpec spec => [spec.ToVirtualDate("schedule")],
        ICompositeSchedule composite => composite.Parts.SelectMany(EntriesOf),
        _ => throw new ArgumentException(
            $"Quartz stores a schedule as text, and a {schedule.GetType().Name} has none; pass a ScheduleFile or a VirtualDate",
            nameof(schedule)),
    };
}
