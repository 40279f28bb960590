namespace VirtualClock.Ambient;

[Replaces(typeof(Random))]
internal static class RandomShims
{
    /// <summary>One object that asks at each call whose numbers it gives, since code keeps it in static fields.</summary>
    public static Random Shared { get; } = new AmbientRandom();

    public static Random New() => CurrentRun.Clock is { } clock ? new(clock.Draw(static random => random.Next())) : new();

    private sealed class AmbientRandom : Random
    {
        public override int Next() => Draw(static random => random.Next());

        public override int Next(int maxValue) => Draw(random => random.Next(maxValue));

        public override int Next(int minValue, int maxValue) => Draw(random => random.Next(minValue, maxValue));

        public override long NextInt64() => Draw(static random => random.NextInt64());

        public override long NextInt64(long maxValue) => Draw(random => random.NextInt64(maxValue));

        public override long NextInt64(long minValue, long maxValue) => Draw(random => random.NextInt64(minValue, maxValue));

        public override float NextSingle() => Draw(static random => random.NextSingle());

        public override double NextDouble() => Draw(static random => random.NextDouble());

        public override void NextBytes(byte[] buffer) => NextBytes((buffer ?? throw new ArgumentNullException(nameof(buffer))).AsSpan());

        public override void NextBytes(Span<byte> buffer) => (CurrentRun.Clock is null ? Random.Shared : New()).NextBytes(buffer);

        protected override double Sample() => NextDouble();

        private static T Draw<T>(Func<Random, T> draw) => CurrentRun.Clock is { } clock ? clock.Draw(draw) : draw(Random.Shared);
    }
}
