using Microsoft.Reactive.Testing;

namespace VirtualClock.Testing;

/// <summary>Collects the picture of one marble test or ShouldOccur, and saves it. Whatever goes wrong here changes no verdict.</summary>
internal sealed class Album(string folder, TestName test)
{
    public const string Variable = PictureFiles.Variable;

    private const int MostSources = 40;

    private static int _hasWarned;

    private readonly List<Source> _sources = [];

    /// <summary>An album for the test that is running, or null if no pictures are asked for.</summary>
    /// <param name="body">The test's body, which names it if nothing better does.</param>
    public static Album? Open(Delegate? body = null) => PictureFiles.Folder is { } folder ? new Album(folder, TestName.Find(body)) : null;

    public void Add<T>(ITestableObservable<T> source, Diagram diagram, bool isHot)
    {
        var signals = () => source.Messages.Zip(diagram.Marks, (message, mark) => Signal.Of(message) with { Time = mark.Time });
        lock (_sources)
            _sources.Add(new Source(source, diagram, isHot, signals, () => source.Subscriptions));
    }

    /// <summary>Gives a source the name that the test calls it by.</summary>
    public void Name(object source, string? name)
    {
        lock (_sources)
            _sources.Find(known => known.Stream == source)?.Name = name;
    }

    /// <summary>Saves the picture of a test that ran to its end.</summary>
    /// <returns>The line that ends a failure's message.</returns>
    public string Save(FrameGrid grid, long origin, IEnumerable<Verdict> verdicts) =>
        Save(grid, origin, () => verdicts.Select(PanelOf).OfType<Panel>());

    /// <summary>Saves what had been recorded when an exception stopped the test.</summary>
    /// <inheritdoc cref="Save(FrameGrid, long, IEnumerable{Verdict})"/>
    public string SaveStopped(FrameGrid grid, long origin, IEnumerable<Tape> tapes, Exception error) => Save(grid, origin, () => tapes
        .Select(tape =>
        {
            List<string> notes = [];
            var lanes = Panels.OfRecording("so far", tape.Snapshot().Signals, Panels.PlainLegend(grid), notes);
            return new Panel(tape.Subject, [.. lanes]) { Notes = notes };
        })
        .Append(new Panel($"The test stopped with {ValueText.NameOf(error.GetType())}", []) { Passed = false, Notes = [error.Message] }));

    // A failure that is not a difference, such as time that nobody watched, is told in its own words.
    private static Panel? PanelOf(Verdict verdict)
    {
        var panel = verdict.Draw?.Invoke();
        return verdict.Failure is not { } failure || panel?.Difference is not null ? panel : (panel ?? new Panel("", [])) with
        {
            Passed = false,
            Notes = [.. failure.Message.Split('\n').Select(line => line.Trim()).Where(line => line.TrimEnd(',') != panel?.Heading)],
        };
    }

    private string Save(FrameGrid grid, long origin, Func<IEnumerable<Panel>> draw)
    {
        try
        {
            var panels = draw().ToList();
            if (Sources(grid, origin, panels) is { Lanes.Count: > 0 } sources)
                panels.Insert(0, sources);
            var path = PictureFiles.Write(folder, test.Full, Picture.Draw(test.Short, grid, panels));
            return new Figure("").Line("picture", path).ToString();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var problem = $"{Variable} names {folder}, but no picture was written: {ValueText.Of(error)}";
            if (Interlocked.Exchange(ref _hasWarned, 1) == 0)
                Console.Error.WriteLine(problem);
            return new Figure("").Note(problem).ToString();
        }
    }

    // A source that only describes an inner stream is drawn as that stream.
    private Panel Sources(FrameGrid grid, long origin, List<Panel> panels)
    {
        var described = panels.SelectMany(panel => panel.Lanes).Where(lane => lane.IsExpected).SelectMany(lane => lane.Signals)
            .Select(signal => (signal.Value as InnerStream)?.Source).OfType<object>().ToHashSet(ReferenceEqualityComparer.Instance);
        List<Source> sources;
        lock (_sources)
            sources = _sources.FindAll(source => !described.Contains(source.Stream) || source.Log().Count > 0);
        List<string> notes = sources.Count > MostSources ? [$"{MostSources} of {ValueText.Count(sources.Count, "source")} are drawn."] : [];
        var lanes = sources.Take(MostSources).SelectMany(source =>
        {
            var signals = source.Signals()
                .Select(signal => signal with { Value = InnerStream.Describe(signal.Value, grid) ?? signal.Value }).ToList();
            var label = source.Name is { } name && !name.Contains('(', StringComparison.Ordinal) ? name : source.Diagram.Text.Trim();
            var lane = new Lane(
                $"{(source.IsHot ? "hot" : "cold")} {label}", signals, i => Panels.BeadOf(signals[i], source.Diagram.Marks[i].Symbol));
            return Panels.OfSource(lane, source.IsHot, SubscriptionReport.OnGrid(source.Log(), grid, origin), grid, notes);
        });
        return new Panel(null, [.. lanes]) { Notes = notes };
    }

    private sealed record Source(
        object Stream, Diagram Diagram, bool IsHot, Func<IEnumerable<Signal>> Signals, Func<IList<Subscription>> Log)
    {
        public string? Name { get; set; }
    }
}
