namespace VirtualClock.Formats;

/// <summary>The bounds that keep a hostile or broken file from using up time, memory or stack.</summary>
internal static class Limits
{
    public const int Bytes = 64 * 1024 * 1024;
    public const int Depth = 64;
    public const int AliasNodes = 1_000_000;

    /// <summary>A long value costs time at each alias, so it counts as one more node for each run of this many characters.</summary>
    public const int CharactersPerNode = 64;

    public const string TooLarge = "the file is larger than the limit of 64 MB; split it, and merge the schedules";
    public const string TooDeep = "lists and mappings are nested deeper than the limit of 64; check for brackets that are not closed";
    public const string TooManyAliases = "aliases add more than the limit of 1,000,000 nodes; use fewer aliases, or smaller anchors";
}
