using System.Diagnostics;
using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using Shouldly;
using VirtualClock;
using VirtualClock.Testing;
#if MSTEST
using Fact = Microsoft.VisualStudio.TestTools.UnitTesting.TestMethodAttribute;
#else
using Xunit;
#endif

#if MSTEST
[Microsoft.VisualStudio.TestTools.UnitTesting.TestClass]
#endif
public class SmallTests
{
    [Fact]
    public void A_referenced_project_keeps_virtual_time() => new VirtualTimeClock().Run(async () =>
    {
        await Task.Delay(TimeSpan.FromDays(40));
        (DateTime.UtcNow.Month, Library.Reader.Year).ShouldBe((2, 2000));
    });

    [Fact]
    public void Rx_needs_no_scheduler() =>
        MarbleTest.Run(m => m.Expect(m.Cold("a 5s |").Throttle(TimeSpan.FromSeconds(1))).ToBe("1s a 4s |"));

    [Fact]
    public void Outside_code_stays_real_when_a_run_resumes_it()
    {
        var signal = new TaskCompletionSource();
        var year = YearAfter(signal.Task);
        new VirtualTimeClock().Run(() => Task.Run(signal.SetResult));
        year.Result.ShouldBeGreaterThan(2020);
    }

    [Fact]
    public void A_stack_trace_has_the_right_line()
    {
        _ = DateTime.UtcNow;
        new StackFrame(0, needFileInfo: true).GetFileLineNumber().ShouldBe(Line());
        Initialized.Lines.Found.ShouldBe(Initialized.Lines.Written);
    }

    private static int Line([CallerLineNumber] int line = 0) => line;

    private static async Task<int> YearAfter(Task signal)
    {
        await signal.ConfigureAwait(false);
        return DateTime.UtcNow.Year;
    }

    private static class Initialized
    {
        static Initialized()
        {
            _ = DateTime.UtcNow;
            Lines = (new StackFrame(0, needFileInfo: true).GetFileLineNumber(), Line());
        }

        public static (int Found, int Written) Lines { get; }
    }
}
