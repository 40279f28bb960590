namespace VirtualClock;

/// <summary>A place in rewritten code where a sweep may interrupt a task.</summary>
/// <param name="What">What the code does there, as in "locks _gate".</param>
/// <param name="Method">In the user's projects, the type, the compiler's name of the method and the file, a line each.</param>
/// <param name="Line">The line in that file. In other code it only tells points apart.</param>
/// <param name="IsMinor">Whether it is a plain access, or mostly has the effect of a neighbouring point.</param>
/// <param name="IsAfter">Whether the code has done it already.</param>
internal readonly record struct SwitchPoint(string What, string? Method, int Line, bool IsMinor, bool IsAfter);

/// <summary>The wait of a piece that a sweep has interrupted.</summary>
internal sealed class Interruption(Piece piece) : Wait(piece, WaitKind.Yield, "its turn");
