using System.Reactive.Disposables;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Spectre.Console;

namespace VirtualClock.Cli;

/// <summary>The process's own streams, keyboard and signals as a <see cref="Terminal"/>.</summary>
internal static class SystemTerminal
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static Terminal Open()
    {
        var isScreen = !Console.IsOutputRedirected;
        if (isScreen)
            Console.OutputEncoding = Utf8;
        var output = isScreen ? Console.Out : new StreamWriter(OpenRedirectedOutput(), Utf8, bufferSize: 1 << 14);
        return new Terminal(output, Console.Error, TimeProvider.System)
        {
            OpenInput = Console.OpenStandardInput,
            Screen = isScreen ? OpenScreen() : null,
            ReadKey = Console.IsInputRedirected ? null : () => Console.KeyAvailable ? Console.ReadKey(intercept: true) : null,
            OnInterrupt = action => new CompositeDisposable(Handle(PosixSignal.SIGINT, action), Handle(PosixSignal.SIGTERM, action)),
        };
    }

    /// <summary>Whether the reader has gone: EPIPE, or on Windows ERROR_BROKEN_PIPE or ERROR_NO_DATA.</summary>
    public static bool IsClosedPipe(IOException error) =>
        OperatingSystem.IsWindows() ? (error.HResult & 0xFFFF) is 109 or 232 : error.HResult == 32;

    private static IAnsiConsole OpenScreen() => AnsiConsole.Create(new AnsiConsoleSettings
    {
        Ansi = Environment.GetEnvironmentVariable("TERM") == "dumb" ? AnsiSupport.No : AnsiSupport.Detect,
        ColorSystem = Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
            ? ColorSystemSupport.NoColors
            : ColorSystemSupport.Detect,
    });

    // The console's own stream hides a closed pipe, so `vclock list | head` would go on to the end. But only it shares its position in
    // a file with the shell.
    private static Stream OpenRedirectedOutput()
    {
        var handle = new SafeFileHandle(OperatingSystem.IsWindows() ? GetStdHandle(-11) : 1, ownsHandle: false);
        var stream = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        return stream.CanSeek ? Console.OpenStandardOutput() : stream;
    }

    private static PosixSignalRegistration Handle(PosixSignal signal, Action action) => PosixSignalRegistration.Create(signal, context =>
    {
        context.Cancel = true;
        action();
    });

    [DllImport("kernel32.dll")]
    private static extern nint GetStdHandle(int which);
}
