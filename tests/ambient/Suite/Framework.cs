// Gives each framework's attributes one name, so that the tests are written once.
#if NUnit
global using NUnit.Framework;
global using Class = NUnit.Framework.TestFixtureAttribute;
global using Fact = NUnit.Framework.TestAttribute;
global using Row = NUnit.Framework.TestCaseAttribute;
global using Rows = NUnit.Framework.TestAttribute;

[assembly: Parallelizable(ParallelScope.All)]
[assembly: FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
#elif MSTest
global using Microsoft.VisualStudio.TestTools.UnitTesting;
global using Class = Microsoft.VisualStudio.TestTools.UnitTesting.TestClassAttribute;
global using Fact = Microsoft.VisualStudio.TestTools.UnitTesting.TestMethodAttribute;
global using Row = Microsoft.VisualStudio.TestTools.UnitTesting.DataRowAttribute;
global using Rows = Microsoft.VisualStudio.TestTools.UnitTesting.TestMethodAttribute;

[assembly: Parallelize(Scope = ExecutionScope.MethodLevel, Workers = 4)]
#else
global using Xunit;
global using Class = System.SerializableAttribute;
global using Row = Xunit.InlineDataAttribute;
global using Rows = Xunit.TheoryAttribute;
#endif

[assembly: VirtualTime]

#if CONTROL
namespace VirtualClock;

[AttributeUsage(AttributeTargets.All)]
internal sealed class VirtualTimeAttribute : Attribute
{
    public string? Start { get; set; }

    public string? Zone { get; set; }

    public bool Ticking { get; set; }

    public bool IgnoreUnobservedExceptions { get; set; }

    public double StallTimeoutSeconds { get; set; }
}

[AttributeUsage(AttributeTargets.All)]
internal sealed class RealTimeAttribute : Attribute;
#endif
