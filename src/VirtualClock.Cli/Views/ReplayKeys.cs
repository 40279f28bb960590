namespace VirtualClock.Cli;

/// <summary>What the keys do during a replay.</summary>
internal static class ReplayKeys
{
    public const string Help = "space pause   s step   + faster   - slower   q quit";

    private static readonly ReplaySpeed[] Speeds =
        [.. "1x 10x 1m/s 10m/s 1h/s 6h/s 1d/s 7d/s 30d/s 365d/s max".Split(' ').Select(ReplaySpeed.Parse)];

    /// <summary>Acts on a key. False if it asks to quit.</summary>
    public static bool Apply(ConsoleKeyInfo key, Replay replay)
    {
        switch (char.ToLowerInvariant(key.KeyChar), key.Key)
        {
            case ('q', _) or (_, ConsoleKey.Escape):
                return false;
            case (' ' or 'p', _) when replay.IsPaused:
                replay.Resume();
                break;
            case (' ' or 'p', _):
                replay.Pause();
                break;
            case ('s', _) or (_, ConsoleKey.RightArrow):
                replay.Step();
                break;
            case ('+' or '=', _) or (_, ConsoleKey.UpArrow):
                replay.Speed = Speeds.FirstOrDefault(speed => speed.Factor > replay.Speed.Factor, replay.Speed);
                break;
            case ('-', _) or (_, ConsoleKey.DownArrow):
                replay.Speed = Speeds.LastOrDefault(speed => speed.Factor < replay.Speed.Factor, replay.Speed);
                break;
        }
        return true;
    }
}
