using System.IO.Compression;
using System.IO.Pipes;
using System.Reflection;
using System.Text;
using System.Text.Json;

namespace VirtualClock.Ambient.Tests;

/// <summary>On Windows the system completes this I/O, where elsewhere the pool or a socket does.</summary>
public class FileIoTests
{
    private const FileOptions Async = FileOptions.Asynchronous;

    private static readonly string Text = new('x', 100_000);

    private static readonly Dictionary<string, Func<string, Stream>> Openers = new()
    {
        ["useAsync"] = path => new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 4096, useAsync: true),
        ["FileOptions"] = path => new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 0, Async),
        ["FileStreamOptions"] = path => new FileStream(path, Options),
        ["File.Open"] = path => File.Open(path, Options),
        ["File.Create"] = path => File.Create(path, 4096, Async),
        ["FileInfo.Open"] = path => new FileInfo(path).Open(Options),
        ["StreamReader"] = path => new StreamReader(path, Options).BaseStream,
        ["StreamReader with an encoding"] = path => new StreamReader(path, Encoding.ASCII, false, Options).BaseStream,
        ["StreamWriter"] = path => new StreamWriter(path, Options).BaseStream,
        ["StreamWriter with an encoding"] = path => new StreamWriter(path, Encoding.ASCII, Options).BaseStream,
        ["File.OpenHandle"] = path => new FileStream(
            File.OpenHandle(path, FileMode.Create, FileAccess.ReadWrite, options: Async), FileAccess.ReadWrite, 4096, isAsync: true),
    };

    private string _path = "";

    private static FileStreamOptions Options => new() { Mode = FileMode.Create, Access = FileAccess.ReadWrite, Options = Async };

    private static IEnumerable<string> Ways => Openers.Keys;

    [SetUp]
    public void MakeFile() => _path = Path.GetTempFileName();

    [TearDown]
    public void DeleteFile() => File.Delete(_path);

    [TestCaseSource(nameof(Ways))]
    public void An_asynchronous_file_takes_no_virtual_time_through_any_wrapper(string way) => BeatsTimeout(async token =>
    {
        await using var file = Openers[way](_path).ShouldBeOfType<FileStream>();
        await using (var zipped = new GZipStream(file, CompressionLevel.NoCompression, leaveOpen: true))
            await JsonSerializer.SerializeAsync(zipped, Text, cancellationToken: token);
        file.Position = 0;
        using var reader = new StreamReader(new GZipStream(file, CompressionMode.Decompress));

        (await reader.ReadToEndAsync(token)).ShouldBe($"\"{Text}\"");

        // From .NET 11 on, only Windows calls an ordinary file asynchronous.
        var isAsync = OperatingSystem.IsWindows() || Environment.Version.Major < 11;
        (file.IsAsync, file.SafeFileHandle.IsAsync).ShouldBe((isAsync, isAsync));
    });

    [Test]
    public void Whole_files_take_no_virtual_time() => BeatsTimeout(async token =>
    {
        await File.WriteAllTextAsync(_path, Text, token);
        (await File.ReadAllTextAsync(_path, token)).ShouldBe(Text);
        await File.WriteAllBytesAsync(_path, new byte[9], token);
        (await File.ReadAllBytesAsync(_path, token)).Length.ShouldBe(9);
        await File.WriteAllLinesAsync(_path, [Text], token);
        await File.AppendAllLinesAsync(_path, [Text], token);
        await File.AppendAllTextAsync(_path, Text, token);
        (await File.ReadAllLinesAsync(_path, token)).ShouldBe([Text, Text, Text]);
        var count = 0;
        await foreach (var line in File.ReadLinesAsync(_path, token))
            count += line.Length;
        count.ShouldBe(3 * Text.Length);
    });

    [Test]
    public void Every_async_member_of_File_has_a_shim()
    {
        var shims = typeof(RealTime).Assembly.GetType("VirtualClock.Ambient.WholeFileShims")!;

        AsyncMembers(typeof(File)).Except(AsyncMembers(shims)).ShouldBeEmpty();

        static IEnumerable<string?> AsyncMembers(Type type) => type.GetMethods(BindingFlags.Public | BindingFlags.Static)
            .Where(method => method.Name.EndsWith("Async", StringComparison.Ordinal)).Select(method => method.ToString());
    }

    [Test]
    public void A_plain_file_and_a_subclass_say_what_they_are() => InRun(_ =>
    {
        using (var plain = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.Read, 4096, useAsync: false))
            plain.IsAsync.ShouldBeFalse();
        using var own = new OwnStream(_path);
        own.IsAsync.ShouldBeTrue();
    });

    [Test]
    public void A_named_pipe_takes_no_virtual_time()
    {
        var name = Guid.NewGuid().ToString("N");
        using var server = new NamedPipeServerStream(name, PipeDirection.InOut, 1, PipeTransmissionMode.Byte, PipeOptions.Asynchronous);
        var echo = Task.Run(async () =>
        {
            // Long enough for an idle run to have moved on, if nothing held it.
            await Task.Delay(20);
            await using var client = new NamedPipeClientStream(".", name, PipeDirection.InOut, PipeOptions.Asynchronous);
            await client.ConnectAsync();
            var bytes = new byte[Text.Length];
            await Task.Delay(20);
            await client.ReadExactlyAsync(bytes);
            await Task.Delay(20);
            await client.WriteAsync(bytes);
        });

        BeatsTimeout(async token =>
        {
            await server.WaitForConnectionAsync(token);
            await server.WriteAsync(Encoding.ASCII.GetBytes(Text), token);
            (await new StreamReader(server).ReadToEndAsync(token)).ShouldBe(Text);
        });
        echo.Wait(Patience).ShouldBeTrue();
    }

    private static void BeatsTimeout(Func<CancellationToken, Task> io) => TimeOf(async () =>
    {
        using var timeout = new CancellationTokenSource(Second * 30);
        await io(timeout.Token);
        await Task.Delay(Hour);
    }).ShouldBe(Hour);

    private sealed class OwnStream(string path) : FileStream(path, FileMode.Open)
    {
        public override bool IsAsync => !base.IsAsync;
    }
}
