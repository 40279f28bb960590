using System.Reactive;
using Microsoft.Reactive.Testing;
using Shouldly;

namespace VirtualClock.Testing;

/// <summary>The verdict on a stream that is to keep a rule: what it sent, a caret at the breach, and the rule in words.</summary>
/// <param name="tape">The recording.</param>
/// <param name="signals">A snapshot of it.</param>
/// <param name="type">The type of the stream's values.</param>
/// <param name="grid">The frames.</param>
/// <param name="origin">The clock's elapsed ticks at the first frame.</param>
internal sealed class RuleReport(Tape tape, List<Signal> signals, Type type, FrameGrid grid, long origin)
{
    private const int Reach = 200;
    private const int MostLines = 12;

    private Subscription Span => new(grid.ToDiagram((tape.Start?.Time ?? origin) - origin), tape.LeftAt ?? Subscription.Infinite);

    public Verdict Judge(Breach? breach)
    {
        if (LostAssertion.In(signals) is { } lost)
            return new Verdict(LostAssertion.Failure(tape.Subject, lost), () => Panel(signals, null));
        if (breach is null)
            return new Verdict(null, () => Panel(signals, null));

        // What comes after disposal is not on the tape.
        var shown = breach.LateSignal is { } late && signals.Count == breach.SignalsBefore ? [.. signals, late] : signals;
        var error = breach.Error is MarbleError ? null : breach.Error;
        return new Verdict(new ShouldAssertException(Text(shown, breach), error), () => Panel(shown, breach));
    }

    private Legend NewLegend() => new(type, new ValueMap(null), grid);

    private string Sentence(Breach breach) => $"{grid.When(breach.Time)}: {breach.Deed}";

    private string Text(List<Signal> shown, Breach breach)
    {
        var (legend, first) = (NewLegend(), Math.Max(0, breach.SignalsBefore - Reach));
        var marks = shown.Take(first..(breach.SignalsBefore + Reach)).Select(signal => new Mark(signal.Time, signal.Kind switch
        {
            NotificationKind.OnNext => legend.Label(signal.Value),
            NotificationKind.OnError => Mark.Error,
            _ => Mark.Completion,
        })).ToList();
        var omitted = (Head: first > 0, Tail: first + marks.Count < shown.Count);
        var showsSpan = tape.LeftAt is not null && omitted == default;

        // The last row is not shown. It gives the caret a column where the breach has no event.
        var drawing = DiagramPrinter.Draw(
            [marks, showsSpan ? SubscriptionReport.Marks(Span) : [], [new Mark(breach.Time, Mark.Unsubscribe)]],
            grid.Frame,
            omitted.Head ? marks[0].Time : 0,
            0);
        var caret = breach.LateSignal is null ? drawing.Rows[2].ColumnOf(0) : drawing.Rows[0].ColumnOf(breach.SignalsBefore - first);
        var figure = new Figure(tape.Subject);
        var (from, to) = figure.Draw(drawing, showsSpan ? ["sent", "subscribed"] : ["sent"], caret, Sentence(breach), grid, omitted);
        var inView = marks.Where((mark, i) => Mark.IsValue(mark.Symbol) && drawing.Rows[0].ColumnOf(i) is var at && at >= from && at < to);
        figure.Lines("where", inView.Select(mark => legend[mark.Symbol]).Distinct().Where(meaning => !meaning.IsLiteral)
            .Select(meaning => $"{meaning.Symbol} = {meaning.Text}").Take(MostLines));
        figure.Line("the rule", breach.Rule);
        if (breach is { Error: { } error, Rule: not Breach.ThrowsNothing })
            figure.Lines("it said", error.Message.Split(['\r', '\n']).Where(line => line.Trim().Length > 0).Take(MostLines));
        return figure.ToString();
    }

    private Panel Panel(List<Signal> shown, Breach? breach)
    {
        List<string> notes = breach is null ? [] : [breach.Rule];
        List<Lane> lanes = [.. Panels.OfRecording("sent", shown, NewLegend(), notes), Lane.Of("subscribed", Span)];
        if (breach?.LateSignal is not null)
            lanes[0] = lanes[0] with { Difference = breach.SignalsBefore };
        return new Panel(tape.Subject, lanes)
        {
            Passed = breach is null,
            Difference = breach is null ? null : (breach.Time, Sentence(breach)),
            Notes = notes,
        };
    }
}
