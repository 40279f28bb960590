using VirtualClock;

/// <summary>
/// The runtime calls this before <c>Main</c>, by this name and outside any namespace, because the targets file asks it to.
/// </summary>
internal static class StartupHook
{
    // Never disposed: all that flows from the main thread is marked as outside code, and so stays real when a run happens to resume it.
    // Code with no context at all, such as a request under TestServer, belongs to the run whose thread it is on.
    public static void Initialize() => CurrentRun.Leave();
}
