using CsCheck;

namespace VirtualClock.Schedules.Tests.Planning;

/// <summary>Entries that get in each other's way, in a window that holds one of Berlin's offset changes.</summary>
internal sealed class RandomEntries
{
    private readonly PCG _random;
    private readonly int _seed;

    public RandomEntries(int seed)
    {
        _seed = seed;
        _random = new PCG(1, (ulong)seed);
        From = Pick(new DateTimeOffset(2026, 3, 27, 0, 0, 0, TimeSpan.Zero), new DateTimeOffset(2026, 10, 23, 0, 7, 0, TimeSpan.Zero));
        To = From.AddHours(Pick(30, 73, 100));

        // A crowd is many entries that move alike, which is when searches share their dead ends.
        var model = seed % 3 == 0 ? Entry(0) with { Fixed = false, Deadline = null, MaxShifts = 200, MaxShift = null } : null;
        var count = Int(2, model is null ? 7 : 14);
        Entries = [.. Enumerable.Range(0, count).Select(i => model is null || Int(0, 3) == 0 ? Entry(i) : Like(model, i))];
    }

    public DateTimeOffset From { get; }

    public DateTimeOffset To { get; }

    public VirtualDate[] Entries { get; }

    public VirtualDate[] Shuffled() => Gen.Shuffle(Entries.ToArray()).Generate(_random, null, out _);

    public override string ToString() => $"seed {_seed}";

    private static string Id(int index) => $"{"kcxamfzbqdshew"[index]}";

    private int Int(int least, int most) => Gen.Int[least, most].Generate(_random, null, out _);

    private T Pick<T>(params T[] choices) => choices[Int(0, choices.Length - 1)];

    private TimeSpan Duration() => TimeSpan.FromSeconds(Pick(0, 20, 90, 150, 400, 600, 1800, 3600, 9000));

    private VirtualDate Like(VirtualDate model, int index) => model with
    {
        Id = Id(index),
        Duration = Duration(),
        Omit = Pick(model.Omit, model.Omit, []),
        Parallel = Pick(model.Parallel, model.Parallel, 2),
        Due = Pick(model.Due, model.Due, [new TimePattern { Hour = 2, Minute = "0..7", Second = Pick(0, 30) }]),
    };

    // Steps of a day never leave an omitted hour, but for an offset change, which gathers months of due times on one day.
    private VirtualDate Entry(int index) => Draw(index) is var entry && entry.Shift is { IsCalendarDays: true }
        ? entry with { MaxShifts = Math.Min(entry.MaxShifts, 4) }
        : entry;

    private VirtualDate Draw(int index) => new(Id(index))
    {
        Zone = Pick("Europe/Berlin", "Europe/Berlin", "UTC", "America/New_York"),
        Due = [new TimePattern { Hour = Pick("1", "2", "2,3", "3", "1,23"), Minute = Pick(0, 0, 10, 30), Day = Pick("*", "*", "1..31/2") }],
        Omit = Pick<ScheduleRule[]>(
            [],
            [],
            [new TimePattern { DayOfWeek = "sat" }],
            [new TimePattern { Hour = "3..4" }],
            [new TimePattern { Minute = "10..24,40..44" }, new TimePattern { Hour = 4 }]),
        Shift = Pick<Shift?>(null, false, false, true, "7m", "30m", "1h", "1d", "-1d", "-20m"),
        MaxShifts = Pick(0, 2, 40, 100, 100),
        MaxShift = Pick<TimeSpan?>(null, null, null, TimeSpan.FromMinutes(45), TimeSpan.FromDays(1)),
        End = Pick<TimeBound?>(null, null, null, From.AddHours(50), new TimePattern { Minute = "0..35" }),
        On = Int(0, 15) == 0 ? Pick<Override>(true, TimeSpan.FromMinutes(-50)) : null,
        Jitter = TimeSpan.FromSeconds(Int(0, 9) == 0 ? 100 : 0),
        Duration = Duration(),
        Flags = Pick<string[]>([], ["a"], ["a"], ["b"], ["a", "b"], ["b", "a", "b"]),
        Parallel = Pick(1, 1, 2, 3),
        Stagger = Pick<TimeSpan?>(null, null, TimeSpan.FromMinutes(10)),
        Priority = Int(-1, 2),
        Fixed = Int(0, 4) == 0,
        DependsOn = [.. Enumerable.Range(0, index).Where(_ => Int(0, 5) == 0).Select(Id)],
        Deadline = Pick<TimeBound?>(null, null, null, From.AddHours(60), new TimePattern { Hour = Pick(3, 6) }),
    };
}
