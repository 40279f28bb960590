using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Reads and writes a <see cref="ScheduleSpec"/> in the JSON of Temporal's HTTP API and command line.</summary>
public static class TemporalJson
{
    /// <summary>
    /// Reads a spec on its own, under <c>spec</c>, or under <c>schedule.spec</c>. Whatever stands around it is ignored, its paused
    /// state included. As in Temporal, a field that a structured calendar leaves out is empty.
    /// </summary>
    /// <exception cref="ScheduleFileException">The text has mistakes, or is past a limit. All mistakes are reported together.</exception>
    public static ScheduleSpec Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        var document = DocumentReader.For(text);
        return SpecForm.ReadDocument(document.Read(), document);
    }

    /// <summary>The spec as JSON that reads back equal. For the form that Temporal reports back, pass its canonical form.</summary>
    public static string Format(ScheduleSpec spec)
    {
        ArgumentNullException.ThrowIfNull(spec);
        return DocumentWriter.Json(SpecForm.Write(spec));
    }
}
