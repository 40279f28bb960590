namespace Library;

/// <summary>A project that the trials refer to, and that some of them exclude.</summary>
public static class Reader
{
    public static int Year => DateTime.UtcNow.Year;

    public static long Read(int times)
    {
        var sum = 0L;
        for (var i = 0; i < times; i++)
            sum ^= DateTime.UtcNow.Ticks;
        return sum;
    }
}
