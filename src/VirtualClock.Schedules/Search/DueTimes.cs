namespace VirtualClock.Schedules;

/// <summary>One search's view of the instants at which an entry's due rules fire, before bounds and omit rules.</summary>
internal readonly struct DueTimes(CompiledEntry entry)
{
    private readonly Matcher[] _rules = entry.Due;
    private readonly Answer[] _answers = new Answer[entry.Due.Length];

    /// <summary>
    /// The first due time at or after <paramref name="from"/>; if there is none before <paramref name="to"/>, no less than that.
    /// </summary>
    public long Next(long from, long to)
    {
        (from, to) = (Math.Max(from, 0), Math.Min(to, Tick.End));
        var first = Tick.Never;
        for (var i = 0; i < _rules.Length && from < to; i++)
        {
            // A rule that fires rarely is not asked again until its last answer is passed.
            ref var answer = ref _answers[i];
            if (from < answer.From || (answer.Found < answer.To ? from > answer.Found : Math.Min(to, first) > answer.To))
            {
                (answer.From, answer.To) = (from, Math.Min(to, first + 366 * Tick.Day));
                answer.Found = _rules[i].Next(from, answer.To, ref answer.Cursor);
            }
            if (answer.Found < answer.To)
                first = Math.Min(first, answer.Found);
        }
        return first;
    }

    private struct Answer
    {
        public long From;
        public long To;
        public long Found;
        public Cursor Cursor;
    }
}
