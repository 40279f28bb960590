using System.Xml.Linq;

namespace VirtualClock.Testing.Tests;

/// <summary>Asks for pictures in a new folder, until it is disposed.</summary>
internal sealed class PictureFolder : IDisposable
{
    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory();

    public PictureFolder() => Environment.SetEnvironmentVariable(Album.Variable, Path);

    public string Path => System.IO.Path.Combine(_root.FullName, "not", "there yet");

    public string[] Files => Directory.Exists(Path) ? [.. Directory.GetFiles(Path).Order(StringComparer.Ordinal)] : [];

    /// <summary>The one picture that a test writes, whether it passes or not.</summary>
    public static Drawn Of(Action test)
    {
        using var folder = new PictureFolder();
        string? failure = null;
        try
        {
            test();
        }
        catch (ShouldAssertException error)
        {
            failure = error.Message;
        }
        folder.Files.Length.ShouldBe(1, failure);
        var svg = File.ReadAllText(folder.Files[0]);
        if (Gallery.Folder is { Length: > 0 } gallery)
            PictureFiles.Write(gallery, TestName.Find(null).Full, svg);
        return new Drawn(svg, failure);
    }

    public void Dispose()
    {
        Environment.SetEnvironmentVariable(Album.Variable, null);
        _root.Delete(recursive: true);
    }
}

/// <summary>Most tests here compare whole messages, so a folder from the environment gets only the picture tests' work.</summary>
[SetUpFixture]
public sealed class Gallery
{
    public static string? Folder { get; private set; }

    [OneTimeSetUp]
    public void Take_the_folder()
    {
        Folder = Environment.GetEnvironmentVariable(Album.Variable);
        Environment.SetEnvironmentVariable(Album.Variable, null);
    }
}

/// <summary>A picture, read back as XML.</summary>
internal sealed record Drawn(string Svg, string? Failure = null)
{
    public XElement Root { get; } = XElement.Parse(Svg);

    public List<XElement> All(string style) =>
        [.. Root.Descendants().Where(element => ((string?)element.Attribute("class"))?.Split(' ').Contains(style) == true)];

    public List<string> Texts(string style) => All(style).ConvertAll(element => element.Value);

    public List<int> Numbers(string style, string attribute) => All(style).ConvertAll(element => (int)element.Attribute(attribute)!);
}
