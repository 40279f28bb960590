namespace VirtualClock;

/// <summary>Keeps the tests of an assembly, a class or a method on real time, though <c>[VirtualTime]</c> stands further out.</summary>
[AttributeUsage(AttributeTargets.Assembly | AttributeTargets.Class | AttributeTargets.Method)]
public sealed class RealTimeAttribute : Attribute;
