namespace VirtualClock.Schedules;

/// <summary>
/// Counts the steps spent on one answer, so that a search which cannot skip ends in an error, not a hang or a false "never".
/// </summary>
internal sealed class Effort(CompiledEntry entry)
{
    private const int Limit = 50_000_000;

    public int Spent { get; set; }

    public void Spend(int steps = 1)
    {
        if ((Spent += steps) > Limit)
            throw GaveUp();
    }

    private InvalidOperationException GaveUp() => new(
        $"the search for an occurrence of '{entry.Source.Id}' gave up after 50 million steps, each of which met a time that is omitted "
        + "or out of bounds; ask about a shorter window, lower max_shifts, or remove the omit rule that covers the due times");
}
