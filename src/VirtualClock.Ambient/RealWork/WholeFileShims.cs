using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;

namespace VirtualClock.Ambient;

/// <summary>These open their own file, so on Windows the clock is held for them. Elsewhere their I/O is the run's own pool work.</summary>
[Replaces(typeof(File))]
[StackTraceHidden]
internal static class WholeFileShims
{
    public static Task<byte[]> ReadAllBytesAsync(string path, CancellationToken token) => Held(File.ReadAllBytesAsync(path, token), token);

    public static Task<string> ReadAllTextAsync(string path, CancellationToken token) => Held(File.ReadAllTextAsync(path, token), token);

    public static Task<string> ReadAllTextAsync(string path, Encoding encoding, CancellationToken token) =>
        Held(File.ReadAllTextAsync(path, encoding, token), token);

    public static Task<string[]> ReadAllLinesAsync(string path, CancellationToken token) =>
        Held(File.ReadAllLinesAsync(path, token), token);

    public static Task<string[]> ReadAllLinesAsync(string path, Encoding encoding, CancellationToken token) =>
        Held(File.ReadAllLinesAsync(path, encoding, token), token);

    public static IAsyncEnumerable<string> ReadLinesAsync(string path, CancellationToken token) =>
        Held(File.ReadLinesAsync(path, token), token);

    public static IAsyncEnumerable<string> ReadLinesAsync(string path, Encoding encoding, CancellationToken token) =>
        Held(File.ReadLinesAsync(path, encoding, token), token);

    public static Task WriteAllBytesAsync(string path, byte[] bytes, CancellationToken token) =>
        Held(File.WriteAllBytesAsync(path, bytes, token), token);

    public static Task WriteAllTextAsync(string path, string? text, CancellationToken token) =>
        Held(File.WriteAllTextAsync(path, text, token), token);

    public static Task WriteAllTextAsync(string path, string? text, Encoding encoding, CancellationToken token) =>
        Held(File.WriteAllTextAsync(path, text, encoding, token), token);

    public static Task WriteAllLinesAsync(string path, IEnumerable<string> lines, CancellationToken token) =>
        Held(File.WriteAllLinesAsync(path, lines, token), token);

    public static Task WriteAllLinesAsync(string path, IEnumerable<string> lines, Encoding encoding, CancellationToken token) =>
        Held(File.WriteAllLinesAsync(path, lines, encoding, token), token);

    public static Task AppendAllTextAsync(string path, string? text, CancellationToken token) =>
        Held(File.AppendAllTextAsync(path, text, token), token);

    public static Task AppendAllTextAsync(string path, string? text, Encoding encoding, CancellationToken token) =>
        Held(File.AppendAllTextAsync(path, text, encoding, token), token);

    public static Task AppendAllLinesAsync(string path, IEnumerable<string> lines, CancellationToken token) =>
        Held(File.AppendAllLinesAsync(path, lines, token), token);

    public static Task AppendAllLinesAsync(string path, IEnumerable<string> lines, Encoding encoding, CancellationToken token) =>
        Held(File.AppendAllLinesAsync(path, lines, encoding, token), token);

#if NET9_0_OR_GREATER
    public static Task WriteAllBytesAsync(string path, ReadOnlyMemory<byte> bytes, CancellationToken token) =>
        Held(File.WriteAllBytesAsync(path, bytes, token), token);

    public static Task AppendAllBytesAsync(string path, byte[] bytes, CancellationToken token) =>
        Held(File.AppendAllBytesAsync(path, bytes, token), token);

    public static Task AppendAllBytesAsync(string path, ReadOnlyMemory<byte> bytes, CancellationToken token) =>
        Held(File.AppendAllBytesAsync(path, bytes, token), token);

    public static Task WriteAllTextAsync(string path, ReadOnlyMemory<char> text, CancellationToken token) =>
        Held(File.WriteAllTextAsync(path, text, token), token);

    public static Task WriteAllTextAsync(string path, ReadOnlyMemory<char> text, Encoding encoding, CancellationToken token) =>
        Held(File.WriteAllTextAsync(path, text, encoding, token), token);

    public static Task AppendAllTextAsync(string path, ReadOnlyMemory<char> text, CancellationToken token) =>
        Held(File.AppendAllTextAsync(path, text, token), token);

    public static Task AppendAllTextAsync(string path, ReadOnlyMemory<char> text, Encoding encoding, CancellationToken token) =>
        Held(File.AppendAllTextAsync(path, text, encoding, token), token);
#endif

    private static Task Held(Task io, CancellationToken token) =>
        OperatingSystem.IsWindows() ? RealIo.Await(io, isListening: false, token) : io;

    private static Task<T> Held<T>(Task<T> io, CancellationToken token) =>
        OperatingSystem.IsWindows() ? RealIo.Await(io, isListening: false, token) : io;

    private static IAsyncEnumerable<string> Held(IAsyncEnumerable<string> lines, CancellationToken token) =>
        OperatingSystem.IsWindows() ? new HeldLines(lines, token) : lines;

    private sealed class HeldLines(IAsyncEnumerable<string> lines, CancellationToken token) : IAsyncEnumerable<string>
    {
        public async IAsyncEnumerator<string> GetAsyncEnumerator(CancellationToken cancellationToken)
        {
            var reader = lines.GetAsyncEnumerator(cancellationToken);
            await using (reader.ConfigureAwait(false))
            {
                while (await RealIo.Await(reader.MoveNextAsync(), isListening: false, token).ConfigureAwait(false))
                    yield return reader.Current;
            }
        }
    }
}
