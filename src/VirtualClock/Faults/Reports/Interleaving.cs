using System.Text;
using VirtualClock.Schedules;

namespace VirtualClock;

/// <summary>A story as a table, with a column for each task and what does not matter folded. The text and the picture draw it.</summary>
internal sealed class Interleaving
{
    private const int MostColumns = 6;
    private const int MostRows = 60;
    private const int MostRepeats = 2;
    private const int NearSwitch = 3;

    /// <param name="steps">The steps that were kept.</param>
    /// <param name="untoldAfter">How many more came after them.</param>
    public Interleaving(List<StoryStep> steps, long untoldAfter)
    {
        steps = WithoutLoneAccesses(steps);
        var distances = DistancesToSwitch(steps);
        var shown = Choose(steps, distances);
        var tasks = shown.Order().Select(index => steps[index].Task.Outermost).Distinct().ToList();
        var nearest = shown.OrderBy(index => distances[index]).Select(index => steps[index].Task.Outermost).Distinct()
            .Take(tasks.Count > MostColumns ? MostColumns - 1 : MostColumns).ToHashSet();
        var columns = tasks.Where(nearest.Contains).OrderByDescending(task => task.IsTest).ToList();
        Headings = [.. columns.Select(task => (NameOf(task, tasks), task.Start?.FileAndLine is [_, ..] start ? $"from {start}" : ""))];
        if (columns.Count < tasks.Count)
            Headings.Add(("other tasks", ""));

        var (folded, methods) = (0L, tasks.ToDictionary(task => task, task => task.Method));
        foreach (var (index, step) in steps.Select((step, index) => (index, step)))
        {
            folded += step.UntoldBefore + (shown.Contains(index) ? 0 : 1);
            if (!shown.Contains(index))
                continue;
            AddFold(folded);
            var (task, column) = (step.Task.Outermost, columns.IndexOf(step.Task.Outermost));
            var text = (column < 0 ? $"{NameOf(task, tasks)}: " : "") + Describe(step, methods[task]);
            methods[task] = step.Place?.Method ?? methods[task];
            Rows.Add(new(TimeText.Span(new TimeSpan(step.Time)), column < 0 ? columns.Count : column, text, step.IsSwitch));
            folded = 0;
        }
        AddFold(folded + untoldAfter);
    }

    /// <summary>Each column's task, and where that was started.</summary>
    public List<(string Name, string Start)> Headings { get; }

    public List<Row> Rows { get; } = [];

    /// <summary>The table with a heading, each line followed by a line end; nothing if there was no step.</summary>
    public override string ToString()
    {
        if (Rows.Count == 0)
            return "";
        var timeWidth = Rows.Max(row => row.Time.Length);
        var widths = ColumnWidths();
        var text = new StringBuilder("Its steps:\n");
        Line("", column => Headings[column].Name);
        if (Headings.Exists(heading => heading.Start.Length > 0))
            Line("", column => Headings[column].Start);
        Line("", column => new string('-', widths[column]));
        foreach (var row in Rows)
        {
            if (row.Column is null)
                text.Append(' ', timeWidth + 3).Append(row.Text).Append('\n');
            else
                Line(row.Time, column => column == row.Column ? row.Marked : "");
        }
        return text.ToString();

        void Line(string time, Func<int, string> cell)
        {
            var cells = widths.Select((width, column) => TextColumns.PadRight(cell(column), width));
            text.Append($"  {time.PadLeft(timeWidth)} | {string.Join(" | ", cells)}".TrimEnd()).Append('\n');
        }
    }

    /// <summary>In letters.</summary>
    public List<int> ColumnWidths() =>
    [
        .. Headings.Select((heading, column) => Rows.Where(row => row.Column == column).Select(row => row.Marked)
            .Append(heading.Name).Append(heading.Start).Max(cell => TextColumns.Width(cell))),
    ];

    // A plain access matters only if another task writes what it reads, or touches what it writes. The test's set-up races with nothing.
    private static List<StoryStep> WithoutLoneAccesses(List<StoryStep> steps)
    {
        var setUp = steps.TakeWhile(step => step.Task.Outermost == steps[0].Task.Outermost && !step.IsSwitch).Count();
        var shared = steps.Skip(setUp).Where(step => step.IsPlainAccess).GroupBy(SubjectOf)
            .Where(uses => uses.Any(use => !use.What.StartsWith("reads", StringComparison.Ordinal)))
            .Where(uses => uses.DistinctBy(use => use.Task.Outermost).Count() > 1)
            .Select(uses => uses.Key).ToHashSet();
        return [.. steps.Where((step, index) =>
            step is not { IsPlainAccess: true, IsSwitch: false, UntoldBefore: 0 } || (index >= setUp && shared.Contains(SubjectOf(step))))];

        static string SubjectOf(StoryStep access) => access.What.Split(' ', '.', '[')[1];
    }

    // The end counts as a switch, since the test fails there.
    private static int[] DistancesToSwitch(List<StoryStep> steps)
    {
        var distances = new int[steps.Count];
        for (var (index, next) = (steps.Count - 1, steps.Count - 1); index >= 0; index--)
            distances[index] = (next = steps[index].IsSwitch ? index : next) - index;
        for (var index = 1; index < steps.Count; index++)
            distances[index] = Math.Min(distances[index], distances[index - 1] + 1);
        return distances;
    }

    private static HashSet<int> Choose(List<StoryStep> steps, int[] distances)
    {
        Dictionary<(StoryTask, string, CodePlace?), int> seen = [];
        List<int> worthShowing = [];
        for (var index = 0; index < steps.Count; index++)
        {
            var key = (steps[index].Task.Outermost, steps[index].What, steps[index].Place);
            if ((seen[key] = seen.GetValueOrDefault(key) + 1) <= MostRepeats || distances[index] <= NearSwitch)
                worthShowing.Add(index);
        }
        var shown = worthShowing.OrderBy(index => distances[index]).Take(MostRows).ToHashSet();

        // A fold of one step saves nothing.
        shown.UnionWith([.. shown.Where(index => shown.Contains(index + 2)).Select(index => index + 1)]);
        return shown;
    }

    private static string NameOf(StoryTask task, List<StoryTask> all) => all.FindAll(other => other.Name == task.Name) is [_, _, ..] alike
        ? FormattableString.Invariant($"{task.Name} #{alike.IndexOf(task) + 1}")
        : task.Name;

    // A method is named when its column comes to it.
    private static string Describe(StoryStep step, string? lastMethod) => step.What
        + (step.Place?.Inside is { } library ? $" inside {library}" : "")
        + (step.Place is { } place && place.Method != lastMethod ? $" in {place.Method}" : "")
        + (step.Place?.FileAndLine is [_, ..] line ? $", {line}" : "");

    private void AddFold(long count)
    {
        if (count > 0)
            Rows.Add(new("", null, FormattableString.Invariant($"... {count:N0} more {(count == 1 ? "step" : "steps")} ..."), false));
    }

    /// <summary>One line of the table. A fold has no column.</summary>
    internal sealed record Row(string Time, int? Column, string Text, bool IsSwitch)
    {
        public string Marked => IsSwitch ? $"{Text} <- switch" : Text;
    }
}
