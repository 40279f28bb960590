using System.Collections;
using System.Collections.Immutable;
using System.Collections.Specialized;
using System.Text.Json.Nodes;
using System.Xml;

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
        (Xml("<a x='1' y='2'><b>t</b></a>"), Xml("<a y='2' x='1'><b>t</b></a>")),
        (Xml("<a xmlns='n'/>"), Xml("<p:a xmlns:p='n'></p:a>")),
        (new NameValueCollection { { "k", "1" }, { "l", "2" } }, new NameValueCollection { { "l", "2" }, { "k", "1" } }),
        (new Batch { Id = 1 }, new Batch { Id = 1 }),
        (new Batch { Id = 1 }, Array.Empty<int>()),
        (Upto(3, 0), Upto(3, 1)),
        (new Timestamped<List<int>>([1], default), new Timestamped<List<int>>([1], default)),
        (new TimeInterval<int[]>([1], Ms(1)), new TimeInterval<int[]>([1], Ms(1))),
        (Notification.CreateOnNext<List<int>>([1]), Notification.CreateOnNext<List<int>>([1])),
        (OnNext<int[]>(5, [1]), OnNext<int[]>(5, [1])),
        (new EventPattern<int[]>(null, [1]), new EventPattern<int[]>(null, [1])),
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
        (Xml("<a>1</a>"), Xml("<b>2</b>")),
        (Xml("<a/>"), Xml("<b/>")),
        (Xml("<a/>"), Xml("<a xmlns='n'/>")),
        (Xml("<a><b>1</b></a>"), Xml("<a><b>2</b></a>")),
        (Xml("<a x='1'/>"), Xml("<a x='2'/>")),
        (Xml("<a>t</a>"), Xml("<a><!--t--></a>")),
        (Xml("<a/>").OwnerDocument, Xml("<b/>").OwnerDocument),
        (Xml("<a/>"), Array.Empty<int>()),
        (new NameValueCollection { { "k", "1" } }, new NameValueCollection { { "k", "2" } }),
        (new NameValueCollection { { "k", "1,2" } }, new NameValueCollection { { "k", "1" }, { "k", "2" } }),
        (System.Web.HttpUtility.ParseQueryString("k=1"), new NameValueCollection { { "k", "2" } }),
        (new System.Net.WebHeaderCollection { { "k", "1" } }, new System.Net.WebHeaderCollection { { "k", "2" } }),
        (JsonNode.Parse("{\"a\":1}"), JsonNode.Parse("{\"a\":2}")),
        (new Batch { Id = 1 }, new Batch { Id = 2 }),
        (new Batch { Id = 1 }, new LateBatch { Id = 2 }),
        (new Table { Name = "a" }, new Table { Name = "b" }),
        (new Timestamped<List<int>>([1], default), new Timestamped<List<int>>([2], default)),
        (new Timestamped<List<int>>([1], default), new Timestamped<List<int>>([1], DateTimeOffset.UnixEpoch)),
        (new TimeInterval<int[]>([1], Ms(1)), new TimeInterval<int[]>([1], Ms(2))),
        (Notification.CreateOnNext<List<int>>([1]), Notification.CreateOnNext<List<int>>([2])),
        (Notification.CreateOnError<int>(new IOException()), Notification.CreateOnError<int>(new TimeoutException())),
        (Notification.CreateOnCompleted<int>(), Notification.CreateOnNext(0)),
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
        ValueText.Of(Enumerable.Range(0, int.MaxValue)).ShouldEndWith("19, ...]");
        ValueText.Of(Ring(1)).ShouldContain("...");
    }

    [Test]
    public void What_a_collection_or_a_wrapper_holds_beside_its_items_is_printed()
    {
        ValueText.Of("ab".GroupBy(_ => 7).First()).ShouldBe("{ Key = 7 } ['a', 'b']");
        ValueText.Of(new Batch { Id = 2 }).ShouldBe("{ Id = 2 } []");
        ValueText.Of(Xml("<a>1</a>")).ShouldBe("<a>1</a>");
        ValueText.Of(new NameValueCollection { { "k", "1" } }).ShouldBe("[\"k\": [\"1\"]]");
        ValueText.Of(Notification.CreateOnNext<int[]>([1])).ShouldBe("OnNext([1])");
        ValueText.Of(new TimeInterval<int[]>([1], Ms(1000))).ShouldBe("{ Value = [1], Interval = 00:00:01 }");
    }

    [Test]
    public void Failures_give_a_groups_key()
    {
        FailureOf(() => Observable.Return(3).GroupBy(n => $"k{n}").Record().ShouldBeSilent()).ShouldContain("the group \"k3\"");
        MarbleFailure(m => m.Expect(m.Cold<int>("3").GroupBy(n => $"k{n}")).ToBe("g", new { g = m.Cold<int>("4") }))
            .ShouldContain("The inner stream g (the group \"k3\")");
    }

    [Test]
    public void Every_kind_of_assertion_compares_by_these_rules([Values] bool isAsync)
    {
        static IEnumerable<Action> Assertions<T>(bool isAsync, T expected, T actual) =>
        [
            () => RunMarbles(isAsync, m => m.Expect(Observable.Return(actual)).ToBe("(a|)", new { a = expected })),
            () => RunMarbles(isAsync, m => m.Expect(Observable.Return(actual)).ToEqual(Observable.Return(expected))),
            () => Observable.Return(actual).ShouldOccur(new VirtualTimeClock(), Frame.Day, "(a|)", new { a = expected }),
            () => Observable.Return(actual).Record().ShouldHaveValues([expected]),
        ];

        foreach (var right in Assertions(isAsync, new TimeInterval<List<int>>([1], default), new([1], default)))
            right();
        foreach (var wrong in Assertions(isAsync, Xml("<a>1</a>"), Xml("<b>2</b>")))
            FailureOf(wrong).ShouldContain("<b>2</b>");
    }

    [Test]
    public void A_sources_own_error_equals_only_itself([Values] bool isAsync)
    {
        void Compare(Exception? actual, Exception? expected) =>
            RunMarbles(isAsync, m => m.Expect(m.Cold("-#", error: actual)).ToEqual(m.Cold("-#", error: expected)));

        Compare(null, null);
        FailureOf(() => Compare(new DivideByZeroException(), null)).ShouldContain("expected a source's own error, got an error (Divide");
        FailureOf(() => Compare(null, new DivideByZeroException()));
        FailureOf(() => RunMarbles(isAsync, m =>
            m.Expect(m.Cold("-#", error: new IOException()).Window(9).Take(1)).ToEqual(m.Cold("-#").Window(9).Take(1))));
        RunMarbles(isAsync, m => m.Expect(m.Cold("-#", error: new IOException()).Window(9)).ToBe("w#", new { w = m.Cold("-#") }));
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

    private static XmlElement Xml(string text)
    {
        var document = new XmlDocument();
        document.LoadXml(text);
        return document.DocumentElement!;
    }

    private static IEnumerable<int> Upto(int count, int unused)
    {
        for (var i = 0; i < count + 0 * unused; i++)
            yield return i;
    }

    private class Batch : List<int>
    {
        public int Id;
    }

    private sealed class LateBatch : Batch;

    private sealed class Table : IEnumerable
    {
        public string? Name;

        public IEnumerator GetEnumerator() => Array.Empty<int>().GetEnumerator();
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
