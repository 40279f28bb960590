using System.Numerics;

namespace VirtualClock.Schedules;

/// <summary>
/// A rule that has the same times in each slot that it takes. A slot is a second, minute, hour or day. The search leaps in turn to the
/// next slot that the interval, the dates and the times of day allow, until all agree.
/// </summary>
internal sealed class SteppedExpansion : Expansion
{
    private const long Week = 7 * Tick.Day;

    private readonly RecurrenceDays _days;
    private readonly long _unit;
    private readonly long _step;
    private readonly long _origin;
    private readonly TimeSet _slots;
    private readonly TimeSet _inSlot;
    private readonly long[]? _picked;
    private readonly bool _isEmpty;

    public SteppedExpansion(RecurrenceParts parts, RecurrenceDays days, long start)
    {
        var (times, frequency) = (new Times(parts), parts.Frequency);
        (_days, _unit, _origin, _inSlot) = (days, parts.Unit, start - start % parts.Unit, times.All);
        _step = (frequency > Frequency.Daily ? 1 : Math.Min(parts.Interval, Tick.End / _unit)) * _unit;
        _slots = new TimeSet(
            frequency > Frequency.Hourly ? 1 : RecurrenceParts.Mask(parts.Hours, 24),
            frequency > Frequency.Minutely ? 1 : RecurrenceParts.Mask(parts.Minutes, 60),
            frequency > Frequency.Secondly ? 1 : RecurrenceParts.Mask(parts.Seconds, 60));
        if (parts.Positions is { } positions)
            _picked = [.. RecurrenceDays.Indexes(positions, times.Count).Distinct().Order().Select(index => times[index])];
        _isEmpty = _slots.IsEmpty || _inSlot.IsEmpty || _picked is [] || !MeetsAllowedSlot();
    }

    public override long Next(long wall, long limit, ref Cursor cursor)
    {
        limit = _isEmpty ? -1 : Math.Min(limit, Tick.End - 1);
        for (var slot = OnStep(wall - wall % _unit); slot <= limit; slot = OnStep(slot))
        {
            var today = (int)(slot / Tick.Day);
            var day = _days.Next(today, (int)(limit / Tick.Day), ref cursor);
            if (day >= Tick.Days)
                break;
            var allowed = day * Tick.Day;
            if (day == today && _unit < Tick.Day)
                allowed += _slots.Next(slot - allowed) is >= 0 and var time ? time : Tick.Day;
            if (allowed != slot)
                slot = allowed;
            else if (InSlot(Math.Max(wall - slot, 0)) is >= 0 and var time)
                return slot + time;
            else
                slot += _unit;
        }
        return Tick.Never;
    }

    public override long ShapeOf(long midnight) => OnStep(midnight) - midnight;

    private long OnStep(long slot) =>
        _step == _unit ? slot : slot + ((_origin - slot) % _step is var rest && rest < 0 ? rest + _step : rest);

    private long InSlot(long time)
    {
        if (_picked is null)
            return time < _unit ? _inSlot.Next(time) : -1;
        var index = Array.BinarySearch(_picked, time) is var found && found < 0 ? ~found : found;
        return index < _picked.Length ? _picked[index] : -1;
    }

    // Every second second never meets BYSECOND=1. The search would find that out only in the year 9999.
    private bool MeetsAllowedSlot()
    {
        var stride = (long)BigInteger.GreatestCommonDivisor(_step, Week);
        for (var slot = _origin; slot < _origin + Week && stride > _unit; slot += stride)
        {
            if ((_days.Weekdays >> (int)(slot / Tick.Day % 7) & 1) != 0 && _slots.Next(slot % Tick.Day) == slot % Tick.Day)
                return true;
        }
        return stride == _unit;
    }
}
