namespace VirtualClock.Ambient;

/// <summary>
/// Marks a class, named <c>…Shims</c>, whose public members the rewriter calls in place of a type's members of the same name and
/// parameters. An instance member's shim takes the instance first, a struct by reference. A constructor's is <c>New</c>, or
/// <c>Construct</c> where the instance already exists, as in a subclass. Outside runs, a shim does just what the member does.
/// </summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
internal sealed class ReplacesAttribute(Type type) : Attribute
{
    public Type Type => type;
}
