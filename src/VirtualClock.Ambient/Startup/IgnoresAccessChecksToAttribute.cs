namespace System.Runtime.CompilerServices;

/// <summary>Lets a rewritten assembly call the internal shims. The runtime knows this attribute by name, but does not define it.</summary>
[AttributeUsage(AttributeTargets.Assembly, AllowMultiple = true)]
internal sealed class IgnoresAccessChecksToAttribute(string assemblyName) : Attribute
{
    public string AssemblyName => assemblyName;
}
