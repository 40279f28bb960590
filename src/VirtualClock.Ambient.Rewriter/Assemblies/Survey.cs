using System.Buffers.Binary;
using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>A quick look at an assembly's tables. Cecil takes many times as long, and most assemblies and methods need nothing.</summary>
internal sealed class Survey : IDisposable
{
    // The prefix, and then ldfld, ldsfld, stfld or stsfld.
    private static readonly byte[][] VolatileAccesses = [[0xFE, 0x13, 0x7B], [0xFE, 0x13, 0x7E], [0xFE, 0x13, 0x7D], [0xFE, 0x13, 0x80]];

    private readonly PEReader _image;
    private readonly HashSet<int> _members = [];
    private readonly bool _withPolls;
    private readonly bool _needsShims;

    public Survey(string path, Shims shims, bool withPolls)
    {
        (_image, _withPolls) = (new PEReader(File.OpenRead(path)), withPolls);
        var metadata = _image.GetMetadataReader();
        foreach (var handle in metadata.MemberReferences)
        {
            var member = metadata.GetMemberReference(handle);
            if (NameOf(member.Parent, metadata) is not { } type)
                continue;
            var name = metadata.GetString(member.Name);
            var contact = withPolls ? SwitchedMembers.Of(type, name) : Contact.None;
            var isNeeded = shims.Covers(type, name) || (withPolls && PolledMembers.CounterFor(type, name) is not null);
            if (isNeeded || contact != Contact.None)
                _members.Add(MetadataTokens.GetToken(handle));
            _needsShims |= contact == Contact.Changes || (isNeeded && type is not ("System.IDisposable" or "System.IAsyncDisposable")
                && !IsBareConstructor(type, member, metadata));
        }
        for (var row = 1; row <= metadata.GetTableRowCount(TableIndex.MethodSpec); row++)
        {
            var handle = MetadataTokens.MethodSpecificationHandle(row);
            if (_members.Contains(MetadataTokens.GetToken(metadata.GetMethodSpecification(handle).Method)))
                _members.Add(MetadataTokens.GetToken(handle));
        }
    }

    /// <summary>Whether it tells the time, waits, locks or polls.</summary>
    public bool NeedsRewriting =>
        _needsShims || Methods().Any(method => IsSynchronized(method.Definition) || UsesVolatile(Code(method.Definition)));

    /// <summary>The tokens of the methods that name such a member, and of a few whose bytes only look as if they did.</summary>
    public HashSet<int> FindCallers() =>
    [
        .. Methods().Where(method => Code(method.Definition) is var code && (NamesMember(code) || UsesVolatile(code)))
            .Select(method => method.Token),
    ];

    public void Dispose() => _image.Dispose();

    // Nearly every library makes a CancellationTokenSource, and few give it a timeout. Many make readers, and few with a path and options.
    private static bool IsBareConstructor(string type, MemberReference member, MetadataReader metadata) =>
        metadata.StringComparer.Equals(member.Name, ".ctor") && (type, metadata.GetBlobBytes(member.Signature))
            is ("System.Threading.CancellationTokenSource", [_, 0, ..])
            or ("System.IO.StreamReader" or "System.IO.StreamWriter", not [_, > 1, _, (byte)SignatureTypeCode.String, ..]);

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
        return reference.ResolutionScope.Kind == HandleKind.TypeReference
            ? $"{NameOf(reference.ResolutionScope, metadata)}/{metadata.GetString(reference.Name)}"
            : $"{metadata.GetString(reference.Namespace)}.{metadata.GetString(reference.Name)}";
    }

    private static bool IsSynchronized(MethodDefinition method) => method.ImplAttributes.HasFlag(MethodImplAttributes.Synchronized);

    private IEnumerable<(int Token, MethodDefinition Definition)> Methods() =>
        from handle in _image.GetMetadataReader().MethodDefinitions
        let method = _image.GetMetadataReader().GetMethodDefinition(handle)
        where method.RelativeVirtualAddress != 0 && (method.ImplAttributes & MethodImplAttributes.CodeTypeMask) == 0
        select (MetadataTokens.GetToken(handle), method);

    private ReadOnlySpan<byte> Code(MethodDefinition method) => _image.GetMethodBody(method.RelativeVirtualAddress).GetILContent().AsSpan();

    private bool UsesVolatile(ReadOnlySpan<byte> code)
    {
        foreach (var access in _withPolls ? VolatileAccesses : [])
        {
            if (code.IndexOf(access) >= 0)
                return true;
        }
        return false;
    }

    private bool NamesMember(ReadOnlySpan<byte> code)
    {
        for (var end = sizeof(int); end < code.Length; end++)
        {
            var token = code.Slice(end - 3, sizeof(int));
            if ((TableIndex)code[end] is TableIndex.MemberRef or TableIndex.MethodSpec
                && _members.Contains(BinaryPrimitives.ReadInt32LittleEndian(token)))
            {
                return true;
            }
        }
        return false;
    }
}
