namespace VirtualClock.Cli;

internal static class Program
{
    private static Task<int> Main(string[] args) => Tool.RunAsync(args, SystemTerminal.Open());
}
