using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>What an assembly's headers say. It is all that a build with nothing new to do reads of it.</summary>
internal sealed record Image(string Path, long Length, Guid Mvid, bool IsRewritten, bool IsReadyToRun)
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
        var mvid = metadata.GetGuid(metadata.GetModuleDefinition().Mvid);
        var isReadyToRun = image.PEHeaders.CorHeader!.ManagedNativeHeaderDirectory.Size > 0;
        return new(path, file.Length, mvid, Manifest.IsRewritten(metadata), isReadyToRun);
    }
}
