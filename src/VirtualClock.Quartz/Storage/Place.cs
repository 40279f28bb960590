using System.Globalization;
using Quartz;
using VirtualClock.Formats;
using VirtualClock.Schedules;

namespace VirtualClock.Quartz;

/// <summary>A place in a schedule's order. A trigger keeps that of its last firing in its job data, and only moves on from there.</summary>
/// <param name="At">The occurrence's time.</param>
/// <param name="DueAt">Its due time.</param>
/// <param name="Id">Its id.</param>
/// <param name="Copy">How many equal occurrences come before it, as entries that share an id can have.</param>
/// <param name="IsDropped">Whether the trigger fired for it, but the job must not run.</param>
internal readonly record struct Place(DateTimeOffset At, DateTimeOffset DueAt, string Id, int Copy = 0, bool IsDropped = false)
{
    public const string Key = "VirtualClock.Fired";

    public static Place? In(JobDataMap data) =>
        data.TryGetValue(Key, out var value) && $"{value}".Split(' ', 5) is [var at, var due, var copy, var fate, var id]
            ? new Place(Instant(at), Instant(due), id, int.Parse(copy, CultureInfo.InvariantCulture), fate == "dropped")
            : null;

    public static IEnumerable<Place> Of(IEnumerable<Occurrence> occurrences)
    {
        Place? last = null;
        foreach (var occurrence in occurrences)
        {
            var place = new Place(occurrence.At, occurrence.DueAt, occurrence.Id);
            last = last is { } before && before with { Copy = 0 } == place ? place with { Copy = before.Copy + 1 } : place;
            yield return last.Value;
        }
    }

    public void SaveTo(JobDataMap data) =>
        data[Key] = string.Create(CultureInfo.InvariantCulture, $"{At:O} {DueAt:O} {Copy} {(IsDropped ? "dropped" : "run")} {Id}");

    public bool IsAfter(Place other) =>
        Occurrence.Compare(new(Id, At, DueAt), new(other.Id, other.At, other.DueAt)) is var order && order == 0
            ? Copy > other.Copy
            : order > 0;

    /// <summary>The occurrence, with its duration and flags if the schedule still has it.</summary>
    public Occurrence In(ScheduleFile file)
    {
        var bare = new Occurrence(Id, At, DueAt);
        return file.Entries.Where(entry => entry.Id == bare.Id)
            .SelectMany(entry => entry.Occurrences(bare.At, bare.At.AddTicks(1)))
            .Where(occurrence => occurrence.DueAt == bare.DueAt)
            .Skip(Copy)
            .FirstOrDefault(bare);
    }

    private static DateTimeOffset Instant(string text) => DateTimeOffset.ParseExact(text, "O", CultureInfo.InvariantCulture);
}
