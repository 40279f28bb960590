using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace VirtualClock.Schedules;

/// <summary>Asks the processor to fetch memory that will be needed soon. It is only a hint: a null or stale address does no harm.</summary>
internal static unsafe class Prefetch
{
    /// <summary>With fewer objects than this taking turns, they are in the cache anyway.</summary>
    public const int WorthwhileFrom = 256;

    private const int LineBytes = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Object(object? target, int lines)
    {
        for (var line = 0; Sse.IsSupported && line < lines; line++)
            Sse.Prefetch0((byte*)Unsafe.As<object?, nint>(ref target) + line * LineBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Value<T>(ref T value)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(Unsafe.AsPointer(ref value));
    }
}
