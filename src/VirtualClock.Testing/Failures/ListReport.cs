using Shouldly;

namespace VirtualClock.Testing;

/// <summary>Compares two lists, and shows them side by side around the first difference.</summary>
internal static class ListReport
{
    private const int Reach = 5;

    /// <exception cref="ShouldAssertException">The lists differ.</exception>
    public static void Assert<TExpected, TActual>(
        string subject,
        string noun,
        (IReadOnlyList<TExpected> Items, Func<TExpected, string> Text) expected,
        (IReadOnlyList<TActual> Items, Func<TActual, string> Text) actual,
        Func<TExpected, TActual, bool> matches,
        Func<int, string?>? advice = null)
    {
        if (Comparison.FirstDifference(expected.Items, actual.Items, matches) is not { } index)
            return;
        var count = Math.Max(expected.Items.Count, actual.Items.Count);
        var (first, end) = (Math.Max(0, index - Reach), Math.Min(count, index + Reach + 1));
        string Cell<T>((IReadOnlyList<T> Items, Func<T, string> Text) list, int i) =>
            i < list.Items.Count ? list.Text(list.Items[i]) : i == list.Items.Count ? (i == 0 ? "nothing" : "nothing more") : "";

        List<(string Pointer, string Left, string Right)> rows =
        [
            ("", $"should have {ValueText.Count(expected.Items.Count, noun)}", $"but had {ValueText.Count(actual.Items.Count, noun)}"),
            .. first > 0 ? [("", "...", "...")] : Array.Empty<(string, string, string)>(),
            .. Enumerable.Range(first, end - first).Select(i => (i == index ? ">" : "", Cell(expected, i), Cell(actual, i))),
            .. end < count ? [("", "...", "...")] : Array.Empty<(string, string, string)>(),
        ];
        var width = rows.Max(row => TextColumns.Width(row.Left)) + 3;
        var lines = rows.Select(row => $"\n  {row.Pointer,-2}{TextColumns.PadRight(row.Left, width)}{row.Right}".TrimEnd());
        var notes = new Figure("")
            .Note(first > 0 ? FormattableString.Invariant($"The first difference is at index {index}.") : null)
            .Note(advice?.Invoke(index));
        throw new ShouldAssertException($"{new Figure(subject)}{string.Concat(lines)}{notes}");
    }
}
