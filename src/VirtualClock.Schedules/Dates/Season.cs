namespace VirtualClock.Schedules;

/// <summary>An astronomical season, which runs from an equinox to a solstice or from a solstice to an equinox.</summary>
public enum Season
{
    /// <summary>From the March equinox in the north, and the September equinox in the south.</summary>
    Spring,

    /// <summary>From the June solstice in the north, and the December solstice in the south.</summary>
    Summer,

    /// <summary>From the September equinox in the north, and the March equinox in the south.</summary>
    Autumn,

    /// <summary>From the December solstice in the north, and the June solstice in the south.</summary>
    Winter,
}
