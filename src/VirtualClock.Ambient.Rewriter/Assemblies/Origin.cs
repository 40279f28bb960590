namespace VirtualClock.Ambient.Rewriter;

/// <summary>Where an assembly comes from.</summary>
internal enum Origin
{
    /// <summary>The test project, or one that it refers to.</summary>
    Project,

    /// <summary>A package, or a loose file.</summary>
    Library,

    /// <summary>Microsoft.NETCore.App, or a desktop framework.</summary>
    Runtime,

    /// <summary>Microsoft.AspNetCore.App.</summary>
    AspNetCore,
}

internal static class Origins
{
    /// <summary>The origin of a library in a deps.json: an application's, a self-contained one's or a framework's own.</summary>
    public static Origin Of(string library, string? type) =>
        Names(library, "AspNetCore") ? Origin.AspNetCore
        : Names(library, "NETCore") || Names(library, "WindowsDesktop") ? Origin.Runtime
        : type == "project" ? Origin.Project
        : Origin.Library;

    private static bool Names(string library, string framework) =>
        library.Contains($"Microsoft.{framework}.App.Runtime", StringComparison.OrdinalIgnoreCase);
}
