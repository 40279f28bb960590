namespace VirtualClock.Schedules.Tests;

public class StepMapTests
{
    // Enough breakpoints for a tree of three levels, which no plan of the property tests reaches.
    [Test]
    public void It_answers_as_an_array_does([Values(3, 40, 3000)] int longest)
    {
        const int size = 6000;
        var (random, map, heights) = (new Random(longest), new StepMap<Level>(default), new long[size + 1]);
        for (var round = 0; round < 3000; round++)
        {
            var (from, to) = Range();
            var (above, added) = (random.Next(-6, 3), random.Next(-3, 4));
            map.Update(from, to, above, new Level(added), static (old, more) => new Level(old.Height + more.Height));
            for (var i = from; i < to; i++)
                heights[i] += heights[i] > above ? added : 0;

            (from, to) = Range();
            var height = random.Next(-8, 9);
            var atLeast = Array.FindIndex(heights, from, to - from, each => each >= height);
            var below = Array.FindIndex(heights, from, each => each < height);
            (map[from].Height, map.Highest(from, to), map.FirstAtLeast(from, to, height), map.FirstBelow(from, height))
                .ShouldBe((heights[from], heights[from..to].Max(), atLeast < 0 ? Tick.Never : atLeast, below < 0 ? Tick.Never : below));
        }

        (int, int) Range() => random.Next(size) is var start ? (start, Math.Min(size, start + random.Next(1, longest))) : default;
    }

    private readonly record struct Level(long Height) : IHasHeight;
}
