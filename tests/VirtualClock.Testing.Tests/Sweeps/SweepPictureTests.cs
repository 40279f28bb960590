namespace VirtualClock.Testing.Tests;

[NonParallelizable]
public class SweepPictureTests
{
    [Test]
    public void Only_the_shrunk_failure_is_drawn()
    {
        var picture = PictureFolder.Of(() => MarbleTest.Sweep(500, m =>
        {
            var take = new HandWritten(Mistake.TakeCompletesTwice, m.Clock);
            m.Expect(take.Take(m.AnyCold("a", "b"), 2)).ToKeepContract();
        }));

        picture.Failure.ShouldNotBeNull().ShouldEndWith(".svg");
        picture.Root.Value.ShouldContain("cold aa|^");
        picture.Root.Value.ShouldContain("it sent completion after its completion");
        picture.Root.Value.ShouldContain("A stream sends nothing after its end.");
    }
}
