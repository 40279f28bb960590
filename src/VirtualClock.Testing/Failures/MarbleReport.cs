using System.Reactive;
using System.Text;
using VirtualClock.Schedules;

namespace VirtualClock.Testing;

/// <summary>The message for a stream that differs from its diagram: both diagrams aligned, a caret, a sentence and a legend.</summary>
internal sealed class MarbleReport
{
    // Only this many events on each side of the difference are drawn, so a failure costs no more than a pass.
    private const int Reach = 500;
    private const int LongestPasted = 2000;
    private const int LongestSentence = 100;
    private const int MostLegendLines = 20;

    private readonly Comparison _comparison;
    private readonly int _index;
    private readonly int _first;
    private readonly List<Mark> _expected;
    private readonly List<Mark> _actual;

    /// <param name="comparison">The two timelines.</param>
    /// <param name="index">The first event that differs.</param>
    public MarbleReport(Comparison comparison, int index)
    {
        (_comparison, _index, _first) = (comparison, index, Math.Max(0, index - Reach));
        var until = Math.Min(
            comparison.Expected.Count > index + Reach ? comparison.Expected[index + Reach].Time : long.MaxValue,
            comparison.Actual.Count > index + Reach ? comparison.Actual[index + Reach].Time : long.MaxValue);
        var indexes = Enumerable.Range(_first, index + Reach - _first);

        // Symbols are handed out from the difference outwards, so that the ones in view are plain letters.
        List<Mark> Marks(int count, Func<int, long> time, Func<int, Rune> symbol) =>
        [
            .. indexes.TakeWhile(i => i < count && (i <= index || time(i) <= until))
                .OrderBy(i => i < index - MostLegendLines ? Reach + index - i : 0)
                .Select(i => new Mark(time(i), symbol(i), i)).OrderBy(mark => mark.Index),
        ];
        _expected = Marks(comparison.Expected.Count, i => comparison.Expected[i].Time, comparison.ExpectedSymbol);
        _actual = Marks(comparison.Actual.Count, i => comparison.Actual[i].Time, FindActualSymbol);
    }

    /// <summary>The index of the first event that differs.</summary>
    public int Index => _index;

    /// <summary>The time of the first difference.</summary>
    public long Time => Math.Min(Wanted?.Time ?? long.MaxValue, Found?.Time ?? long.MaxValue);

    public Legend Legend => _comparison.Legend;

    private FrameGrid Grid => _comparison.Grid;

    private Wanted? Wanted => _index < _comparison.Expected.Count ? _comparison.Expected[_index] : null;

    private Signal? Found => _index < _comparison.Actual.Count ? _comparison.Actual[_index] : null;

    public override string ToString()
    {
        var omitted = (Head: _first > 0, Tail: _first + _expected.Count < _comparison.Expected.Count
            || _first + _actual.Count < _comparison.Actual.Count);
        var end = omitted.Tail ? 0 : Math.Max(_comparison.Diagram?.Length ?? 0, 0);
        var drawing = DiagramPrinter.Draw([_expected, _actual], Grid.Frame, omitted.Head ? _expected[0].Time : 0, end);
        var blamesExpected = Wanted is { } wanted && (Found is not { } found || wanted.Time <= found.Time);
        var caret = drawing.Rows[blamesExpected ? 0 : 1].ColumnOf(_index - _first);

        var figure = new Figure(_comparison.Subject);
        var (from, to) = figure.Draw(drawing, ["should be", "but was"], caret, Sentence(), Grid, omitted);
        IEnumerable<Rune> InView(List<Mark> marks, DiagramRow row) =>
            marks.Where((_, i) => row.ColumnOf(i) >= from && row.ColumnOf(i) < to).Select(mark => mark.Symbol);
        figure.Lines("where", LegendLines(InView(_expected, drawing.Rows[0]).Concat(InView(_actual, drawing.Rows[1]))));

        if (figure.IsCut)
        {
            figure.Note($"This is the part around the first difference. In all, {ValueText.Count(_comparison.Expected.Count, "event")} "
                + $"expected and {ValueText.Count(_comparison.Actual.Count + _comparison.Dropped, "event")} recorded.");
            if (omitted == default && DiagramPrinter.Draw([_actual], Grid.Frame, 0, end).Rows[0] is { Width: <= LongestPasted } whole)
                figure.Line("in full", whole.Text());
        }
        foreach (var advice in Advice(drawing))
            figure.Note(advice);
        var inner = Inner();
        if (inner is null && LostAssertion.In(_comparison.Actual) is { } lost)
            LostAssertion.Explain(figure, lost);
        return inner is null ? figure.ToString() : $"{figure}\n{inner}";
    }

    /// <summary>The symbol that the report has for an event that came.</summary>
    public Rune ActualSymbol(int index) =>
        index >= _first && index - _first < _actual.Count ? _actual[index - _first].Symbol : FindActualSymbol(index);

    /// <summary>The report on the two inner streams, if the difference is inside them.</summary>
    public MarbleReport? Inner()
    {
        if (Wanted is not { Meaning.Value: InnerStream expected } wanted || Found is not { Value: InnerStream actual } found
            || wanted.Time != found.Time || !expected.HasKeyOf(actual))
        {
            return null;
        }
        var grid = FrameGrid.Undated(Grid.Frame with { Unit = CalendarUnit.None });
        var key = actual.Key is null ? "" : $" (the group {ValueText.Of(actual.Key.Value)})";
        return new Comparison(
            $"The inner stream {ExpectedWords()}{key}, timed from its start {Grid.When(found.Time)},",
            expected.Expected,
            actual.Signals,
            new Legend(typeof(object), new ValueMap(null), grid),
            grid).Report();
    }

    private Rune FindActualSymbol(int index)
    {
        var signal = _comparison.Actual[index];
        if (signal.Kind != NotificationKind.OnNext)
            return signal.Kind == NotificationKind.OnError ? Mark.Error : Mark.Completion;
        if (index < _index)
            return index < _first ? _comparison.ExpectedSymbol(index) : _expected[index - _first].Symbol;
        var rival = index < _comparison.Expected.Count && _comparison.Expected[index] is var wanted && wanted.Time == signal.Time;
        return rival && _comparison.Expected[index].Resembles(signal)
            ? _comparison.ExpectedSymbol(index)
            : Legend.Label(signal.Value, precisely: rival);
    }

    /// <summary>The first difference in words.</summary>
    public string Sentence()
    {
        var (expected, actual, time) = (_comparison.Expected, _comparison.Actual, Time);
        var nothing = _index > 0 && actual[_index - 1].Time == time ? "nothing more" : "nothing";
        List<string> asides = [];
        string sentence;
        if (Wanted is { } missing && missing.Time != Found?.Time && missing.Time == time)
        {
            sentence = $"expected {ExpectedWords()}, got {nothing}";
            asides.AddRange(Absences(time));
            if (Found is { } late && missing.Resembles(late) && !(_index + 1 < expected.Count && IsInPlace(expected[_index + 1], late)))
                asides.Add($"{ActualName()} came {Grid.When(late.Time)}");
        }
        else if (Found is { } extra && extra.Time != Wanted?.Time)
        {
            sentence = $"expected {nothing}, got {ActualWords()}";
            if (Wanted is { } due && due.Resembles(extra) && !(_index + 1 < actual.Count && IsInPlace(due, actual[_index + 1])))
                asides.Add($"{ActualName()} was expected {Grid.When(due.Time)}");
            asides.AddRange(ShiftReasons());
        }
        else
        {
            sentence = $"expected {ExpectedWords()}, got {ActualWords()}";
            asides.AddRange(ShiftReasons());
        }
        (sentence, var aside) = ($"{Grid.When(time)}: {sentence}", string.Join("; ", asides));
        return asides.Count == 0 ? sentence : $"{sentence}{(sentence.Length + aside.Length > LongestSentence ? '\n' : ' ')}({aside})";
    }

    private static bool IsInPlace(Wanted wanted, Signal signal) => wanted.Time == signal.Time && wanted.Resembles(signal);

    private string ExpectedWords()
    {
        var (wanted, symbol) = (Wanted!.Value, _expected[_index - _first].Symbol);
        return wanted.Kind != NotificationKind.OnNext ? wanted.Meaning.Text
            : Legend[symbol] is { IsLiteral: false, Description: null, Value: not InnerStream } ? $"{symbol} = {wanted.Meaning.Text}"
            : symbol.ToString();
    }

    private string ActualWords()
    {
        var (found, symbol) = (Found!.Value, _actual[_index - _first].Symbol);
        return found.Kind != NotificationKind.OnNext ? found.ToString()
            : ValueMap.OwnSymbol(found.Value) == symbol || found.Value is InnerStream ? symbol.ToString()
            : $"{symbol} = {found}";
    }

    private string ActualName() => Found!.Value.Kind switch
    {
        NotificationKind.OnNext => _actual[_index - _first].Symbol.ToString(),
        NotificationKind.OnError => "the error",
        _ => "completion",
    };

    private List<string> Absences(long time)
    {
        if (Wanted?.Kind != NotificationKind.OnNext || !Grid.Frame.IsCalendar || _comparison.Schedule is not { } schedule)
            return [];
        var (from, to) = (Grid.InstantAt(time), Grid.InstantAt(time + Grid.Frame.Ticks));
        var reasons = Reasons(schedule, from, to);
        return reasons.Count > 0 || schedule.Occurrences(from, to).Any() ? reasons : ["nothing is due then"];
    }

    // A reason goes on to say where the occurrence went, which the sentence has said already.
    private List<string> ShiftReasons() => Found?.Value is Occurrence { IsShifted: true } shifted && _comparison.Schedule is { } schedule
        ? Reasons(schedule, shifted.DueAt, shifted.DueAt.AddTicks(1)).ConvertAll(reason => reason.Split("; shifted to")[0])
        : [];

    private static List<string> Reasons(ISchedule schedule, DateTimeOffset from, DateTimeOffset to) =>
        [.. Absence.Reasons(schedule, from, to).Take(Reach).Distinct().Take(3)];

    private List<string> LegendLines(IEnumerable<Rune> inView)
    {
        var symbols = inView.Distinct().ToList();
        var lines = symbols.Where(Mark.IsValue).Select(symbol => Legend[symbol]).Where(meaning => !meaning.IsLiteral)
            .Select(meaning => $"{meaning.Symbol} = {meaning.Text}").ToList();
        if (symbols.Contains(Mark.Error) && Found?.Kind != NotificationKind.OnError
            && _comparison.Actual is [.., { Kind: NotificationKind.OnError, Value: not MarbleError } failure])
        {
            lines.Insert(0, $"# = {ValueText.Of(failure.Value)}");
        }
        return lines.Count > MostLegendLines ? [.. lines.Take(MostLegendLines), "..."] : lines;
    }

    private IEnumerable<string?> Advice(Drawing drawing)
    {
        yield return _comparison.Advice;
        yield return _comparison.Diagram?.Slip;
        if (Wanted is { Meaning.Description: null } wanted && Found is { Value: not InnerStream } found && wanted.Time == found.Time)
            yield return ValueText.HiddenDifference(wanted.Meaning.Value, found.Value);
        if (_comparison.Actual.Count == 0)
            yield return _comparison.SilenceAdvice;
        if (_comparison.Actual.SkipLast(1).Any(signal => signal.Kind != NotificationKind.OnNext))
            yield return "The stream went on after its end, which breaks the Rx contract.";

        var followsGroup = _index >= 2 && _comparison.Actual[_index - 1].Time == _comparison.Actual[_index - 2].Time;
        if (followsGroup && !Grid.Frame.CompactGroups && Found?.Time < Wanted?.Time && Found?.Time > _comparison.Actual[_index - 1].Time)
            yield return "A group takes a frame for each of its characters. For one frame in all, set CompactGroups on the Frame.";
        if (drawing.Rows[1].SetsTime)
            yield return "'@' sets the time of an event that comes before the previous symbol's frames are over.";
    }
}
