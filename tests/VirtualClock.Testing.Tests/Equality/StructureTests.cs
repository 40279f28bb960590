using System.Collections.Immutable;

namespace VirtualClock.Testing.Tests;

public sealed class StructureTests
{
    private static IEnumerable<TestCaseData> Equal => Cases(
        (new[] { 1, 2 }, new List<int> { 1, 2 }),
        (new[] { 1, 2 }, ImmutableArray.Create(1L, 2L)),
        (new Basket("a", [1]), new Basket("a", [1])),
        ((1, new[] { 2 }), (1, new[] { 2 })),
        (new { Items = new[] { 1 } }, new { Items = new[] { 1 } }),
        (new HashSet<int> { 1, 2 }, new HashSet<int> { 2, 1 }),
        (new Dictionary<string, int[]> { ["a"] = [1], ["b"] = [] }, new Dictionary<string, int[]> { ["b"] = [], ["a"] = [1] }),
        (new Named("A"), new Named("a")),
        (double.NaN, double.NaN),
        (Ring(1), Ring(1)));

    private static IEnumerable<TestCaseData> Different => Cases(
        (new[] { 1, 2 }, new[] { 2, 1 }),
        (new[] { 1 }, new[] { 1, 1 }),
        (Array.Empty<int>(), null),
        ("ab", new[] { 'a', 'b' }),
        (1, 1.5),
        (1, "1"),
        (DayOfWeek.Monday, 1),
        (new Basket("a", [1]), new Basket("a", [2])),
        (new Basket("a", [1]), new Hamper("a", [1])),
        (new Hamper("a", [1]), new Hamper("b", [1])),
        (new[] { 1, 1, 2 }, new HashSet<int> { 1, 2, 3 }),
        (new Dictionary<string, int> { ["a"] = 1, ["b"] = 2 }, new Dictionary<string, int> { ["a"] = 2, ["b"] = 1 }),
        (new Dictionary<string, int> { ["a"] = 1 }, new Dictionary<string, int> { ["a"] = 1, ["b"] = 2 }),
        (new int[2, 1], new int[1, 2]),
        (new Page { Number = 1 }, new Page { Number = 2 }),
        ("x".GroupBy(_ => 1).First(), "x".GroupBy(_ => 2).First()),
        (new object(), new object()),
        (Ring(1), Ring(2)));

    [TestCaseSource(nameof(Equal))]
    public void Values_that_hold_the_same_are_equal(Func<(object? A, object? B)> pair) =>
        (Structure.AreEqual(pair().A, pair().B), Structure.AreEqual(pair().B, pair().A)).ShouldBe((true, true));

    [TestCaseSource(nameof(Different))]
    public void Values_that_hold_anything_else_are_not(Func<(object? A, object? B)> pair) =>
        (Structure.AreEqual(pair().A, pair().B), Structure.AreEqual(pair().B, pair().A)).ShouldBe((false, false));

    [Test]
    [SetCulture("ar-SA")]
    public void Values_print_by_what_they_hold_in_every_culture()
    {
        ValueText.Of(new Basket("a\nb", [-1, 2])).ShouldBe("Basket { Name = \"a\\nb\", Items = [-1, 2] }");
        ValueText.Of((1.5, new { Day = new DateOnly(2026, 1, 2) })).ShouldBe("(1.5, { Day = 2026-01-02 })");
        ValueText.Of(new Dictionary<char, bool> { ['a'] = true }).ShouldBe("['a': true]");
        ValueText.Of(Enumerable.InfiniteSequence(0, 1)).ShouldEndWith("19, ...]");
        ValueText.Of(Ring(1)).ShouldContain("...");
    }

    // A pair is wrapped so that the test runner does not try to print a cycle.
    private static IEnumerable<TestCaseData> Cases(params (object? A, object? B)[] pairs) =>
        pairs.Select((pair, i) => new TestCaseData(() => pair).SetArgDisplayNames($"{i + 1}: {pair.A?.GetType().Name}"));

    private static Link Ring(int value)
    {
        var link = new Link(value);
        link.Next = link;
        return link;
    }

    private record Basket(string Name, List<int> Items);

    private sealed record Hamper(string Name, List<int> Items) : Basket(Name, Items);

    private sealed record Link(int Value)
    {
        public Link? Next { get; set; }
    }

    private sealed record Named(string Name)
    {
        public bool Equals(Named? other) => string.Equals(Name, other?.Name, StringComparison.OrdinalIgnoreCase);

        public override int GetHashCode() => 0;
    }

    private sealed class Page : List<int>
    {
        public int Number { get; init; }
    }
}
