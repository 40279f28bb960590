using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VirtualClock;

/// <summary>
/// Wine 8 keeps a list of its own handlers on each thread's stack. When an exception has crossed native frames, as one does that ends a
/// wait, .NET resumes without telling Wine. The list then points at dead stack, and the thread dies at its next exception, in any program.
/// So the list is emptied at the start of each exception. Windows has no such list on x64.
/// </summary>
internal static class StaleHandlers
{
    private const uint CommitAndReserve = 0x3000;
    private const uint ExecuteReadWrite = 0x40;

    // It is called inside the runtime too, where managed code cannot run.
    private static readonly byte[] EmptyTheList =
    [
        0x65, 0x48, 0xC7, 0x04, 0x25, 0, 0, 0, 0, 0xFF, 0xFF, 0xFF, 0xFF, // mov qword ptr gs:[0], -1
        0x31, 0xC0, // xor eax, eax: the search for a handler goes on
        0xC3, // ret
    ];

    [ModuleInitializer]
    public static void Install()
    {
        if (!NativeLibrary.TryGetExport(NativeLibrary.Load("ntdll"), "wine_get_version", out _))
            return;
        var code = VirtualAlloc(0, EmptyTheList.Length, CommitAndReserve, ExecuteReadWrite);
        Marshal.Copy(EmptyTheList, 0, code, EmptyTheList.Length);
        AddVectoredExceptionHandler(first: 1, code);
    }

    [DllImport("kernel32")]
    private static extern nint VirtualAlloc(nint address, nint size, uint type, uint protection);

    [DllImport("kernel32")]
    private static extern nint AddVectoredExceptionHandler(uint first, nint handler);
}
