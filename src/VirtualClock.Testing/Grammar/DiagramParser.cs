using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;

namespace VirtualClock.Testing;

/// <summary>Reads every kind of marble diagram, in one pass. <see cref="DiagramPrinter"/> is its inverse.</summary>
internal sealed class DiagramParser
{
    private readonly string _text;
    private readonly DiagramKind _kind;
    private readonly FrameScale _frame;
    private readonly List<Mark> _marks = [];
    private long _now;
    private long? _zero;
    private (int Index, long Time)? _group;
    private bool _timeWasSet;
    private bool _hasGap;
    private int _sentInSubscribe;
    private string? _slip;

    private DiagramParser(string text, DiagramKind kind, FrameScale frame) => (_text, _kind, _frame) = (text, kind, frame);

    /// <exception cref="MarbleFormatException">The text is not a diagram of that kind.</exception>
    public static Diagram Parse(string diagram, DiagramKind kind, FrameScale frame)
    {
        ArgumentNullException.ThrowIfNull(diagram);
        return new DiagramParser(diagram, kind, frame).Read();
    }

    private Diagram Read()
    {
        foreach (var word in _text.AsSpan().Split(' '))
        {
            var (start, end) = (word.Start.Value, word.End.Value);
            if (Durations.TryRead(_text.AsSpan(word), out var ticks))
                ReadDuration(start, ticks);
            else
                ReadSymbols(start, end);
        }
        if (_group is { } open)
            throw Error(open.Index, "This group is never closed: add ')' after its last event.");

        var zero = _kind == DiagramKind.Subscription ? 0 : _zero ?? 0;
        foreach (ref var mark in CollectionsMarshal.AsSpan(_marks))
            mark = mark with { Time = _kind == DiagramKind.Cold ? Math.Max(mark.Time - zero, 0) : mark.Time - zero };
        return new Diagram(_text, _marks, _now - zero) { Slip = _slip, SentInSubscribe = _sentInSubscribe };
    }

    private void ReadSymbols(int index, int end)
    {
        _slip ??= Durations.Slip(_text.AsSpan(index..end));
        while (index < end)
        {
            if (Rune.DecodeFromUtf16(_text.AsSpan(index..end), out var symbol, out var length) != OperationStatus.Done)
                throw Error(index, "This is half of a surrogate pair: a value must be a whole character.");
            switch (symbol.Value)
            {
                case '-':
                    _hasGap = true;
                    break;
                case '(':
                    _group = _group is null ? (index, _now) : throw Error(index, "Groups do not nest: close the open one with ')' first.");
                    break;
                case ')':
                    _group = _group is not null ? null : throw Error(index, "This ')' closes no group: remove it, or add '(' before it.");
                    break;
                case '^':
                    ReadCaret(index);
                    break;
                default:
                    ReadEvent(index, symbol);
                    break;
            }
            if (symbol != Mark.Unsubscribe)
                Pass(index, _frame.Ticks);
            index += length;
        }
    }

    private void ReadCaret(int index)
    {
        if (_zero is not null)
            throw Error(index, "This is a second '^': a diagram has only one. For several subscriptions, write a diagram for each.");
        if (_kind == DiagramKind.Cold && (_hasGap || _marks.Count == 0))
        {
            throw Error(
                index,
                "A cold diagram starts when it is subscribed to, so it has no '^' here: remove it, or use Hot. "
                    + "To send events during Subscribe, put only those before it, as in \"ab^-c|\".");
        }
        if (_kind == DiagramKind.Cold)
            _sentInSubscribe = _marks.Count;
        if (_kind == DiagramKind.Subscription)
            Add(index, Mark.Subscribe);
        else if (_timeWasSet)
            throw Error(index, "This '^' would move time zero after '@' has counted from it: keep one of the two.");
        _zero = _group?.Time ?? _now;
    }

    private void ReadEvent(int index, Rune symbol)
    {
        if (_kind == DiagramKind.Subscription && symbol != Mark.Unsubscribe)
            throw Error(index, $"A subscription diagram holds only '^', '!' and time, but this is '{symbol}'. {_slip}".TrimEnd());
        if (_kind != DiagramKind.Subscription && symbol == Mark.Unsubscribe)
            throw Error(index, "'!' belongs in a subscription diagram: pass one to Expect, or end this diagram with '|'.");
        Add(index, symbol);
    }

    private void Add(int index, Rune symbol)
    {
        if (_kind is DiagramKind.Expected or DiagramKind.Subscription && _marks is [.., { IsEnd: true } end])
            throw Error(index, $"Nothing can follow '{end.Symbol}': remove this '{symbol}', or move it before the '{end.Symbol}'.");
        _marks.Add(new Mark(_group?.Time ?? _now, symbol, index));
    }

    private void ReadDuration(int index, decimal ticks)
    {
        if (Math.Abs(ticks) > Mark.MaxTime)
            throw Error(index, "This duration is longer than the calendar, which ends in the year 9999.");
        if (ticks % 1 != 0)
            throw Error(index, "This duration is finer than a tick: write a multiple of 0.0001ms.");
        if (_frame.Unit == CalendarUnit.Month)
            throw Error(index, "Months differ in length, so a duration cannot count them: write one '-' for each month.");
        if (_frame.IsCalendar && ticks % _frame.Ticks != 0)
            throw Error(index, $"Calendar frames cannot be split: write a multiple of {Durations.Write(_frame.Ticks)}.");

        _hasGap = true;
        if (_text[index] == '@')
            SetTime(index, (long)ticks);
        else
            Pass(index, (long)ticks);
    }

    private void SetTime(int index, long ticks)
    {
        var zero = _kind == DiagramKind.Subscription ? 0 : _zero ?? 0;
        if (_group is not null)
            throw Error(index, "The events of a group share one time: move this '@' before the '(' or after the ')'.");
        if (_marks is [.., var last] && zero + ticks < last.Time)
            throw Error(index, $"This time is before the previous event, which is at {Durations.Say(last.Time - zero)}.");
        if (ticks < 0 && _kind is DiagramKind.Cold or DiagramKind.Subscription)
            throw Error(index, "Only a hot diagram has times before zero.");
        (_now, _timeWasSet) = (zero, true);
        Pass(index, ticks);
    }

    private void Pass(int index, long ticks)
    {
        if (_group is not null && _frame.CompactGroups)
            return;
        _now += ticks;
        if (_now > Mark.MaxTime)
            throw Error(index, "Here the diagram grows longer than the calendar, which ends in the year 9999.");
    }

    private MarbleFormatException Error(int index, string problem) => new(problem, _text, index);
}
