namespace VirtualClock.Testing.Tests;

/// <summary>Keeps the README's picture current. It is of a test that fails, and is named after this class and method.</summary>
[NonParallelizable]
public sealed class SearchBoxTests
{
    [Test]
    public void Search_waits_for_a_pause_in_typing()
    {
        var picture = PictureFolder.Of(() => MarbleTest.Run(
            m =>
            {
                var keys = m.Cold("-a-b-c----d-e----|", new { a = "t", b = "te", c = "tea", d = "teal", e = "team" });
                var pause = m.Time("---|");
                m.Expect(keys.Throttle(pause, m.Clock)).ToBe("--------c-----e--|", new { c = "tea", e = "team" });
                m.ExpectSubscriptions(keys).ToBe("^----------------!");
            },
            TimeSpan.FromMilliseconds(100)));

        var (committed, fresh) = (Repository.PathOf("docs/pictures/marbles.svg"), Path.Combine(AppContext.BaseDirectory, "marbles.svg"));
        File.WriteAllText(fresh, picture.Svg);
        (File.ReadAllText(committed).ReplaceLineEndings("\n") == picture.Svg).ShouldBeTrue($"Look at {fresh}, and copy it to {committed}.");
    }
}
