namespace VirtualClock.Schedules;

/// <summary>An item of a list of dates. A yearly one lies in <see cref="LeapYear"/>, and wraps the new year if reversed.</summary>
internal readonly record struct DateSpan(DateOnly First, DateOnly Last, bool Yearly)
{
    public const int LeapYear = 2000;

    public string Words => First == Last ? Name(First, Yearly) : $"{Name(First, Yearly)} to {Name(Last, Yearly)}";

    /// <summary><c>24 December 2026</c>, or without the year.</summary>
    public static string Name(DateOnly date, bool yearly = false) =>
        $"{date.Day} {English.Months[date.Month - 1]}{(yearly ? "" : $" {date.Year}")}";

    public override string ToString() => First == Last ? Text(First) : $"{Text(First)}..{Text(Last)}";

    private string Text(DateOnly date) => TimeText.Iso(date)[(Yearly ? "yyyy-".Length : 0)..];
}
