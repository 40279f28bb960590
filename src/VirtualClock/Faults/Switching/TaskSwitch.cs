using System.Globalization;

namespace VirtualClock;

/// <summary>One departure from the usual order: at its nth choice, one <see cref="Strand"/> gives the turn to another.</summary>
/// <remarks>Choices are counted for each strand, so that the other switches of a list keep their meaning when one is taken out.</remarks>
internal readonly record struct TaskSwitch(int From, int Choice, int To)
{
    private const string None = "none";

    public static string Write(IReadOnlyCollection<TaskSwitch> switches) => switches.Count == 0 ? None
        : string.Join(',', switches.Select(each => FormattableString.Invariant($"{each.From}.{each.Choice}>{each.To}")));

    public static IEnumerable<TaskSwitch> Read(string? text) => text is null or None ? [] : text.Split(',')
        .Select(each => Array.ConvertAll(each.Split('.', '>'), number => int.Parse(number, CultureInfo.InvariantCulture)))
        .Select(numbers => new TaskSwitch(numbers[0], numbers[1], numbers[2]));
}
