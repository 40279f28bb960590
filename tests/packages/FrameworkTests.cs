// What depends on the test framework: its assertions' exceptions, and the name of the running test.
using System.Reactive.Linq;
using Shouldly;
using VirtualClock;
using VirtualClock.Testing;
#if XUNIT
using Assert = Xunit.Assert;
using Case = Xunit.InlineDataAttribute;
using Cases = Xunit.TheoryAttribute;
using Test = Xunit.FactAttribute;
#elif MSTEST
using Assert = Microsoft.VisualStudio.TestTools.UnitTesting.Assert;
using Case = Microsoft.VisualStudio.TestTools.UnitTesting.DataRowAttribute;
using Cases = Microsoft.VisualStudio.TestTools.UnitTesting.TestMethodAttribute;
using Test = Microsoft.VisualStudio.TestTools.UnitTesting.TestMethodAttribute;
#else
using Assert = NUnit.Framework.Assert;
using Case = NUnit.Framework.TestCaseAttribute;
using Cases = NUnit.Framework.TestAttribute;
using Test = NUnit.Framework.TestAttribute;
#endif

#if MSTEST
[Microsoft.VisualStudio.TestTools.UnitTesting.TestClass]
#endif
public class FrameworkTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "pictures");

    static FrameworkTests() => Environment.SetEnvironmentVariable("VIRTUALCLOCK_PICTURES", Folder);

    [Test]
    public void The_frameworks_assertion_is_not_the_expected_error()
    {
#if NUNIT
        // NUnit also remembers each failed assertion, which would fail this test.
        using var isolated = new NUnit.Framework.Internal.TestExecutionContext.IsolatedContext();
#endif
        var failing = Observable.Return(1).Do(_ => Assert.Fail("lost"));
        Action[] checks =
        [
            () => MarbleTest.Run(m => m.Expect(failing).ToBe("#")),
            () => MarbleTest.Run(async m => m.Expect(failing).ToBe("#")),
            () => failing.ShouldOccur(new VirtualTimeClock(), Frame.Day, "#"),
            () => failing.Record().WaitForError(),
            () => failing.Record().ShouldHaveValues([]),
        ];
        foreach (var check in checks)
            FailureOf(check).ShouldMatch(@"An assertion failed inside the stream[\s\S]*FrameworkTests.cs:line");
    }

    [Test]
    public void A_periodic_timer_on_a_failing_clock_fails_only_its_test()
    {
        FailureOf(() => _ = new PeriodicTimer(TimeSpan.FromSeconds(1), new FailingClock())).ShouldContain("PeriodicTimer");
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    [Cases]
    [Case("-b|")]
    [Case("-c|")]
    public async Task A_picture_is_named_after_its_test(string diagram)
    {
        await Task.Yield();
        var path = Folder + FailureOf(() => MarbleTest.Run(m => m.Expect(m.Cold("-a|")).ToBe(diagram))).Split(Folder)[^1];

        Path.GetFileName(path).ShouldStartWith("FrameworkTests.A_picture_is_named_after_its_test");
        File.ReadAllText(path).ShouldContain($"expected {diagram[1]}, got a");
    }

    private static string FailureOf(Action check) => Should.Throw<ShouldAssertException>(check).Message;
}
