using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Tells a file's format from its content, and hands it to that format's reader.</summary>
internal static class AnyFormat
{
    /// <param name="document">The file.</param>
    /// <param name="zone">The zone for entries where neither they nor the file name one.</param>
    public static List<(VirtualDate Entry, Position At)> Read(DocumentReader document, string zone)
    {
        var entries = ReadText(document, zone) ?? ReadNodes(document, zone) ?? ReadOwn(document, zone);
        document.Errors.ThrowIfAny();
        return entries;
    }

    private static List<(VirtualDate, Position)> ReadOwn(DocumentReader document, string zone)
    {
        var entries = FileForm.Read(document, zone);
        foreach (var (entry, at) in entries)
        {
            foreach (var note in entry.Due.Concat(entry.Omit).OfType<CronRule>().SelectMany(rule => rule.Notes.Concat(rule.Refusals)))
                document.Errors.Warn(at, note);
        }
        return entries;
    }

    private static List<(VirtualDate, Position)>? ReadText(DocumentReader document, string zone)
    {
        var (text, import) = (document.Text, new Import(document, zone));
        if (CalendarReader.Recognizes(text))
        {
            // What people paste into an event's description reaches a calendar's export unchanged.
            if (text.Contains('\0', StringComparison.Ordinal))
                document.RefuseControlCharacters();
            return CalendarReader.Read(document, zone);
        }
        if (OtherFormats.OfText(text) is { } other)
            throw document.Errors.Fatal(Position.Start, other);
        return EventBridgeReader.TryReadLines(import) || CrontabReader.TryRead(import) ? import.Finish() : null;
    }

    private static List<(VirtualDate, Position)>? ReadNodes(DocumentReader document, string zone)
    {
        IReadOnlyList<Node> roots;
        try
        {
            roots = document.ReadAll();
        }
        catch (ScheduleFileException) when (OtherFormats.IsHelmTemplate(document.Text))
        {
            throw document.Errors.Instead(Position.Start, OtherFormats.Helm);
        }
        if (roots.Count == 0 || (roots[0] as MapNode)?.Find("vdates") is not null)
            return null;
        var import = new Import(document, zone);
        if (KubernetesReader.TryRead(roots, import))
            return import.Finish();
        if (roots is not [MapNode root])
            return null;
        if (WorkflowReader.TryRead(root, import) || EventBridgeReader.TryRead(root, import) || FunctionReader.TryRead(root, import))
            return import.Finish();
        return OtherFormats.OfMapping(root) is { } other ? throw document.Errors.Fatal(root.At, other) : null;
    }
}
