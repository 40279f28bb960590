using VirtualClock.Ambient.Rewriter;

switch (args)
{
    case [SharedFrameworks.ProbeArgument]:
        Console.WriteLine(AppContext.GetData("APP_CONTEXT_DEPS_FILES"));
        return 0;
    case [var settings]:
        try
        {
            new OutputFolder(Settings.Read(settings)).Rewrite();
            return 0;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or System.Text.Json.JsonException)
        {
            BuildLog.Fail($"The test's output could not be rewritten: {error.Message} Stop any test that is running, and rebuild.");
            return 1;
        }
    default:
        Console.Error.WriteLine("This program is a build step of VirtualClock.Ambient. Add that package to a test project instead.");
        return 2;
}
