using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Tells a file's format from its content, and hands it to that format's reader.</summary>
internal static class AnyFormat
{
    /// <param name="document">The file.</param>
    /// <param name="zone">The zone for entries where neither they nor the file name one.</param>
    public static List<(VirtualDate Entry, Position At)> Read(DocumentReader document, string zone)
    {
        var entries = CalendarReader.Recognizes(document.Text) ? CalendarReader.Read(document, zone) : FileForm.Read(document, zone);
        document.Errors.ThrowIfAny();
        return entries;
    }
}
