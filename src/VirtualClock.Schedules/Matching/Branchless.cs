using System.Runtime.CompilerServices;

namespace VirtualClock.Schedules;

/// <summary>Chooses between two numbers without a jump, which costs more than a whole search step when it cannot be predicted.</summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Choose(bool condition, int yes, int no) => no ^ (no ^ yes) & -Unsafe.BitCast<bool, byte>(condition);
}
