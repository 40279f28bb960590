namespace VirtualClock.Cli.Tests;

/// <summary>A folder of files for one test.</summary>
internal sealed class Folder : IDisposable
{
    public Folder(params (string Name, string Text)[] files)
    {
        foreach (var (name, text) in files)
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(this[name])!);
            File.WriteAllText(this[name], text);
        }
    }

    public string Path { get; } = Directory.CreateTempSubdirectory("vclock").FullName.Replace('\\', '/');

    public string this[string name] => $"{Path}/{name}";

    public static string CronJob(string name, string schedule, string zone = "UTC") =>
        $"apiVersion: batch/v1\nkind: CronJob\nmetadata: {{ name: {name} }}\nspec: {{ schedule: '{schedule}', timeZone: {zone} }}\n";

    /// <summary>Runs the tool with <c>~</c> for this folder, and leaves the folder's path out of the output.</summary>
    public Shell.Result Run(string command)
    {
        var result = new Shell().Run([.. command.Split(' ').Select(word => word.Replace("~", Path))]);
        return result with { Out = Short(result.Out), Error = Short(result.Error) };

        string Short(string text) => text.Replace($"{Path}/", "").Replace(Path, "~");
    }

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
