using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>What an assembly's headers say.</summary>
internal sealed record Image(string Path, bool IsRewritten, bool IsReadyToRun)
{
    /// <summary>Null for a file that holds no managed code.</summary>
    /// <exception cref="BadImageFormatException">It does, but is damaged.</exception>
    public static Image? Read(string path)
    {
        using var file = File.OpenRead(path);
        if (file.ReadByte() != 'M' || file.ReadByte() != 'Z')
            return null;
        file.Position = 0;
        using var image = new PEReader(file);
        if (!image.HasMetadata)
            return null;
        var metadata = image.GetMetadataReader();
        var isReadyToRun = image.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
        return new(path, Manifest.IsRewritten(metadata), isReadyToRun);
    }
}
