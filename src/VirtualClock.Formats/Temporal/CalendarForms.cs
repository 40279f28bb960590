using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads and writes Temporal's two kinds of calendar.</summary>
internal static class CalendarForms
{
    // Temporal's JSON leaves out an empty list, so a missing field is empty and does not take the default that it has in C#.
    private static readonly StructuredCalendarSpec Empty =
        new() { Second = [], Minute = [], Hour = [], DayOfMonth = [], Month = [], Year = [], DayOfWeek = [] };

    private static readonly Form<CalendarSpec> Text = new("a calendar")
    {
        { "second", (c, v) => c with { Second = v.Verbatim }, c => Nodes.Text(c.Second) },
        { "minute", (c, v) => c with { Minute = v.Verbatim }, c => Nodes.Text(c.Minute) },
        { "hour", (c, v) => c with { Hour = v.Verbatim }, c => Nodes.Text(c.Hour) },
        { "dayOfMonth", (c, v) => c with { DayOfMonth = v.Verbatim }, c => Nodes.Text(c.DayOfMonth) },
        { "month", (c, v) => c with { Month = v.Verbatim }, c => Nodes.Text(c.Month) },
        { "year", (c, v) => c with { Year = v.Verbatim }, c => Nodes.Text(c.Year) },
        { "dayOfWeek", (c, v) => c with { DayOfWeek = v.Verbatim }, c => Nodes.Text(c.DayOfWeek) },
        { "comment", (c, v) => c with { Comment = v.Verbatim }, c => Nodes.Text(c.Comment) },
    };

    private static readonly Form<StructuredCalendarSpec> Structured = new("a structured calendar")
    {
        { "second", (c, v) => c with { Second = v.Each(ReadRange) }, c => Nodes.List(c.Second, Write) },
        { "minute", (c, v) => c with { Minute = v.Each(ReadRange) }, c => Nodes.List(c.Minute, Write) },
        { "hour", (c, v) => c with { Hour = v.Each(ReadRange) }, c => Nodes.List(c.Hour, Write) },
        { "dayOfMonth", (c, v) => c with { DayOfMonth = v.Each(ReadRange) }, c => Nodes.List(c.DayOfMonth, Write) },
        { "month", (c, v) => c with { Month = v.Each(ReadRange) }, c => Nodes.List(c.Month, Write) },
        { "year", (c, v) => c with { Year = v.Each(ReadRange) }, c => Nodes.List(c.Year, Write) },
        { "dayOfWeek", (c, v) => c with { DayOfWeek = v.Each(ReadRange) }, c => Nodes.List(c.DayOfWeek, Write) },
        { "comment", (c, v) => c with { Comment = v.Verbatim }, c => Nodes.Text(c.Comment) },
    };

    private static readonly Form<CalendarRange> Range = new("a range")
    {
        { "start", (r, v) => r with { Start = v.Integer }, r => Nodes.Integer(r.Start) },
        { "end", (r, v) => r with { End = v.Integer }, r => r.End > r.Start ? Nodes.Integer(r.End) : null },
        { "step", (r, v) => r with { Step = v.Integer }, r => r.Step > 1 ? Nodes.Integer(r.Step) : null },
    };

    public static CalendarSpec ReadText(Value mapping) => Text.Read(mapping, new CalendarSpec());

    public static StructuredCalendarSpec ReadStructured(Value mapping) => Structured.Read(mapping, Empty);

    public static Node Write(CalendarSpec calendar) => Text.Write(calendar);

    public static Node Write(StructuredCalendarSpec calendar) => Structured.Write(calendar);

    private static CalendarRange ReadRange(Value value) =>
        value.Node is MapNode ? Range.Read(value, default) : throw value.Expected("ranges", "write [{ \"start\": 9, \"end\": 17 }]");

    private static MapNode Write(CalendarRange range) => Range.Write(range);
}
