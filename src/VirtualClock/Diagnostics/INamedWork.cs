namespace VirtualClock;

/// <summary>A callback's state that knows what a person would call the work.</summary>
internal interface INamedWork
{
    string Name { get; }
}
