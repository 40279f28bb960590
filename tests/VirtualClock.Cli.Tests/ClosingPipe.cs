using System.Text;

namespace VirtualClock.Cli.Tests;

/// <summary>A pipe whose reader leaves after some characters.</summary>
internal sealed class ClosingPipe(int characters) : TextWriter
{
    private readonly StringBuilder _read = new();

    public override Encoding Encoding => Encoding.UTF8;

    public override void Write(char value) =>
        _read.Append(_read.Length < characters ? value : throw new IOException("Broken pipe", OperatingSystem.IsWindows() ? 109 : 32));

    public override string ToString() => _read.ToString();
}
