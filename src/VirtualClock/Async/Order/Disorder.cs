namespace VirtualClock;

/// <summary>Why a run may not repeat exactly.</summary>
internal enum Disorder
{
    None,
    Blocking,
    OutsideWork,
    Parallelism,
    Runtime,
}

/// <summary>Words for a <see cref="Disorder"/>.</summary>
internal static class Disorders
{
    public static string Explain(this Disorder disorder) => disorder switch
    {
        Disorder.Blocking => "some of its work blocked or spun out of the run's sight, and other work went on beside it",
        Disorder.OutsideWork => "real I/O, a real timer or another thread resumed some of its work",
        Disorder.Parallelism => "AllowParallelism is set",
        _ => $"its work cannot be ordered on this runtime (.NET {Environment.Version})",
    };
}
