namespace VirtualClock.Cli;

/// <summary>The values of <c>--format</c>.</summary>
internal enum ListingFormat
{
    Table,
    Json,
    Csv,
    Ics,
    Marble,
    Html,
}
