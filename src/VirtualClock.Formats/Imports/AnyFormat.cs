using VirtualClock.Schedules;

namespace VirtualClock.Formats;

/// <summary>Tells a file's format from its content, and hands it to that format's reader.</summary>
internal static class AnyFormat
{
    /// <param name="document">The file.</param>
    /// <param name="zone">The zone for entries where neither they nor the file name one.</param>
    /// <param name="brokenEvents">What becomes of a calendar with a broken event.</param>
    public static List<(VirtualDate Entry, Position At)> Read(DocumentReader document, string zone, BrokenEventPolicy brokenEvents)
    {
        var import = new Import(document, zone);
        var entries = CalendarReader.Recognizes(document.Text) ? CalendarReader.Read(document, zone, brokenEvents == BrokenEventPolicy.Skip)
            : TryReadText(import) || TryReadNodes(import) ? import.Finish()
            : ReadOwn(document, zone);
        document.Errors.ThrowIfAny();
        return entries;
    }

    private static bool TryRead(IReadOnlyList<Node> roots, Import import) =>
        KubernetesReader.TryRead(roots, import) || (roots is [MapNode root] && (WorkflowReader.TryRead(root, import)
            || ServerlessReader.TryRead(root, import) || EventBridgeReader.TryRead(root, import) || FunctionReader.TryRead(root, import)
            || VercelReader.TryRead(root, import) || TerraformReader.TryReadJson(root, import)));

    private static List<(VirtualDate, Position)> ReadOwn(DocumentReader document, string zone)
    {
        if (document.IsFound && !(document.ReadAll() is [var root, ..] && FileForm.IsLikely(root)))
            throw document.Errors.Unscheduled(Position.Start, "this is no schedule file");
        var entries = FileForm.Read(document, zone);
        foreach (var (entry, at) in entries)
        {
            foreach (var note in entry.Due.Concat(entry.Omit).OfType<CronRule>().SelectMany(rule => rule.Notes.Concat(rule.Refusals)))
                document.Errors.Warn(at, note);
        }
        return entries;
    }

    private static bool TryReadText(Import import)
    {
        if (SystemdReader.TryRead(import) || TerraformReader.TryRead(import))
            return true;
        return OtherFormats.OfText(import.Document.Text) is { } other
            ? throw import.Errors.Unread(Position.Start, other)
            : EventBridgeReader.TryReadLines(import) || CrontabReader.TryRead(import);
    }

    private static bool TryReadNodes(Import import)
    {
        IReadOnlyList<Node> roots;
        try
        {
            roots = import.Document.ReadAll();
        }
        catch (ScheduleFileException) when (OtherFormats.OfInvalidYaml(import.Document.Text) is { } other)
        {
            throw import.Errors.Unread(Position.Start, other);
        }
        if (roots.Count == 0 || (roots[0] as MapNode)?.Find("vdates") is not null)
            return false;
        return TryRead(roots, import)
            || (OtherFormats.OfNodes(roots[0], import.Errors.File) is { } name ? throw import.Errors.Unread(roots[0].At, name) : false);
    }
}
