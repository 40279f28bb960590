using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace VirtualClock.Ambient;

/// <summary>
/// On Windows, a file that is opened as asynchronous is served by the system, where no run can see it, and readers and serializers in the
/// runtime put that beyond any shim. So a run opens it plainly. Its I/O is then pool work, as on other systems, and time waits for that.
/// </summary>
[StackTraceHidden]
internal static class PooledFiles
{
    private static readonly ConditionalWeakTable<SafeFileHandle, object?> All = [];

    public static bool Has(SafeFileHandle handle) => OperatingSystem.IsWindows() && All.TryGetValue(handle, out _);

    public static FileOptions For(string path, FileOptions options) =>
        Applies(path, options) ? options & ~FileOptions.Asynchronous : options;

    [return: NotNullIfNotNull(nameof(options))]
    public static FileStreamOptions? For(string path, FileStreamOptions? options) => options is null || !Applies(path, options.Options)
        ? options
        : new()
        {
            Mode = options.Mode,
            Access = options.Access,
            Share = options.Share,
            Options = options.Options & ~FileOptions.Asynchronous,
            PreallocationSize = options.PreallocationSize,
            BufferSize = options.BufferSize,
        };

    /// <summary>Remembers a file that was asked for as asynchronous, so that it can say that it is.</summary>
    public static T Note<T>(T opened, FileOptions wanted)
    {
        if (!OperatingSystem.IsWindows() || !wanted.HasFlag(FileOptions.Asynchronous))
            return opened;
        var file = (object?)(opened as StreamReader)?.BaseStream ?? (object?)(opened as StreamWriter)?.BaseStream ?? opened;
        if ((file is FileStream { IsAsync: false } stream ? stream.SafeFileHandle : file) is SafeFileHandle { IsAsync: false } handle)
            All.Add(handle, null);
        return opened;
    }

    // A device or a pipe must be able to read and write at once, which a plain handle cannot.
    private static bool Applies(string? path, FileOptions options) =>
        OperatingSystem.IsWindows() && options.HasFlag(FileOptions.Asynchronous) && CurrentRun.Clock is not null
        && path?.Replace('/', '\\') is { } name
        && !name.StartsWith(@"\\.\", StringComparison.Ordinal)
        && name.Split('\\') is not ["", "", _, "pipe" or "PIPE", ..];
}

[Replaces(typeof(FileStream))]
[StackTraceHidden]
internal static class FileStreamShims
{
    public static FileStream New(string path, FileMode mode, FileAccess access, FileShare share, int bufferSize, bool useAsync) =>
        New(path, mode, access, share, bufferSize, useAsync ? FileOptions.Asynchronous : FileOptions.None);

    public static FileStream New(string path, FileMode mode, FileAccess access, FileShare share, int bufferSize, FileOptions options) =>
        PooledFiles.Note(new FileStream(path, mode, access, share, bufferSize, PooledFiles.For(path, options)), options);

    public static FileStream New(string path, FileStreamOptions options) =>
        PooledFiles.Note(new FileStream(path, PooledFiles.For(path, options)), options.Options);

    public static FileStream New(SafeFileHandle handle, FileAccess access, int bufferSize, bool isAsync) =>
        new(handle, access, bufferSize, isAsync && (handle is null || !PooledFiles.Has(handle)));

    public static bool IsAsync(FileStream stream) =>
        stream.IsAsync || (OperatingSystem.IsWindows() && stream.CanSeek && PooledFiles.Has(stream.SafeFileHandle));
}

[Replaces(typeof(SafeFileHandle))]
[StackTraceHidden]
internal static class FileHandleShims
{
    public static bool IsAsync(SafeFileHandle handle) => handle.IsAsync || PooledFiles.Has(handle);
}

[Replaces(typeof(File))]
[StackTraceHidden]
internal static class FileOpeningShims
{
    public static FileStream Open(string path, FileStreamOptions options) => FileStreamShims.New(path, options);

    public static FileStream Create(string path, int bufferSize, FileOptions options) =>
        PooledFiles.Note(File.Create(path, bufferSize, PooledFiles.For(path, options)), options);

    public static SafeFileHandle OpenHandle(
        string path, FileMode mode, FileAccess access, FileShare share, FileOptions options, long size) =>
        PooledFiles.Note(File.OpenHandle(path, mode, access, share, PooledFiles.For(path, options), size), options);
}

[Replaces(typeof(FileInfo))]
[StackTraceHidden]
internal static class FileInfoShims
{
    public static FileStream Open(FileInfo file, FileStreamOptions options) =>
        PooledFiles.Note(file.Open(PooledFiles.For(file.FullName, options)), options.Options);
}

[Replaces(typeof(StreamReader))]
[StackTraceHidden]
internal static class StreamReaderShims
{
    public static StreamReader New(string path, FileStreamOptions options) =>
        PooledFiles.Note(new StreamReader(path, PooledFiles.For(path, options)), options.Options);

    public static StreamReader New(string path, Encoding encoding, bool detectEncoding, FileStreamOptions options) =>
        PooledFiles.Note(new StreamReader(path, encoding, detectEncoding, PooledFiles.For(path, options)), options.Options);
}

[Replaces(typeof(StreamWriter))]
[StackTraceHidden]
internal static class StreamWriterShims
{
    public static StreamWriter New(string path, FileStreamOptions options) =>
        PooledFiles.Note(new StreamWriter(path, PooledFiles.For(path, options)), options.Options);

    public static StreamWriter New(string path, Encoding encoding, FileStreamOptions options) =>
        PooledFiles.Note(new StreamWriter(path, encoding, PooledFiles.For(path, options)), options.Options);
}
