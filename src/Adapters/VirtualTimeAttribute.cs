namespace VirtualClock;

/// <summary>
/// Runs each test on a virtual clock of its own, from its constructor or set-up to its tear-down and disposal. Tests that share a fixture
/// share its clock. Put it on an assembly, a class or a method; <see cref="RealTimeAttribute"/> opts out.
/// </summary>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Method)]
public sealed class VirtualTimeAttribute : VirtualTimeOptionsAttribute;
