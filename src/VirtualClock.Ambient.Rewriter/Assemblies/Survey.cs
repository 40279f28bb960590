using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>A quick look at an assembly's tables. Cecil takes many times as long, and most assemblies and methods need nothing.</summary>
internal sealed class Survey : IDisposable
{
    private readonly PEReader _image;
    private readonly HashSet<int> _shimmedMembers = [];

    public Survey(string path, Shims shims)
    {
        _image = new PEReader(File.OpenRead(path));
        var metadata = _image.GetMetadataReader();
        foreach (var handle in metadata.MemberReferences)
        {
            var member = metadata.GetMemberReference(handle);
            if (NameOf(member.Parent, metadata) is { } type && shims.Covers(type, metadata.GetString(member.Name)))
            {
                _shimmedMembers.Add(MetadataTokens.GetToken(handle));
                UsesTime |= type is not ("System.IDisposable" or "System.IAsyncDisposable") && !IsBareConstructor(type, member, metadata);
            }
        }
    }

    public bool UsesTime { get; }

    /// <summary>The tokens of the methods that name a member with a shim, and of a few whose bytes only look as if they did.</summary>
    public HashSet<int> FindCallers()
    {
        var metadata = _image.GetMetadataReader();
        return
        [
            .. from handle in metadata.MethodDefinitions
               let method = metadata.GetMethodDefinition(handle)
               where method.RelativeVirtualAddress != 0 && (method.ImplAttributes & MethodImplAttributes.CodeTypeMask) == 0
               where NamesShimmedMember(_image.GetMethodBody(method.RelativeVirtualAddress).GetILContent().AsSpan())
               select MetadataTokens.GetToken(handle),
        ];
    }

    public void Dispose() => _image.Dispose();

    // Nearly every library makes a CancellationTokenSource, and few give it a timeout.
    private static bool IsBareConstructor(string type, MemberReference member, MetadataReader metadata) =>
        type == "System.Threading.CancellationTokenSource"
        && metadata.StringComparer.Equals(member.Name, ".ctor")
        && metadata.GetBlobBytes(member.Signature) is [_, 0, ..];

    private static string? NameOf(EntityHandle type, MetadataReader metadata)
    {
        if (type.Kind == HandleKind.TypeSpecification)
        {
            var signature = metadata.GetBlobReader(metadata.GetTypeSpecification((TypeSpecificationHandle)type).Signature);
            if (signature.ReadSignatureTypeCode() != SignatureTypeCode.GenericTypeInstance)
                return null;
            signature.ReadSignatureTypeCode();
            type = signature.ReadTypeHandle();
        }
        if (type.Kind != HandleKind.TypeReference)
            return null;
        var reference = metadata.GetTypeReference((TypeReferenceHandle)type);
        return $"{metadata.GetString(reference.Namespace)}.{metadata.GetString(reference.Name)}";
    }

    private bool NamesShimmedMember(ReadOnlySpan<byte> code)
    {
        for (var end = sizeof(int); end < code.Length; end++)
        {
            var token = code.Slice(end - 3, sizeof(int));
            if (code[end] == (byte)TableIndex.MemberRef && _shimmedMembers.Contains(BinaryPrimitives.ReadInt32LittleEndian(token)))
                return true;
        }
        return false;
    }
}
