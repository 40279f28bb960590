using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace VirtualClock.Docs.Tests;

/// <summary>Compiles and runs a snippet, which is either top-level statements or the members of a test class.</summary>
internal static class SnippetProgram
{
    private static readonly string[] Usings =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks",
        "System.Reactive.Linq", "NUnit.Framework", "Shouldly", "VirtualClock", "VirtualClock.Formats", "VirtualClock.Schedules",
        "VirtualClock.Testing",
    ];

    private static readonly CSharpCompilation Empty = CSharpCompilation.Create(
        null,
        [CSharpSyntaxTree.ParseText(string.Concat(Usings.Select(name => $"global using {name};")))],
        ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)));

    public static Assembly Compile(string code)
    {
        var isTests = code.Contains("[Test", StringComparison.Ordinal);
        var membersStart = CSharpSyntaxTree.ParseText(code).GetCompilationUnitRoot().Usings.FullSpan.End;
        var source = isTests ? $"{code[..membersStart]}public class Snippet {{\n{code[membersStart..]}\n}}" : code;
        var tree = CSharpSyntaxTree.ParseText(source);
        var isProgram = tree.GetCompilationUnitRoot().Members.Any(SyntaxKind.GlobalStatement);
        using var image = new MemoryStream();
        var result = Empty.WithAssemblyName($"Snippet{Guid.NewGuid():N}").AddSyntaxTrees(tree)
            .WithOptions(new CSharpCompilationOptions(
                isProgram
                    ? OutputKind.ConsoleApplication
                    : OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable))
            .Emit(image);
        result.Diagnostics.Where(each => each.Severity == DiagnosticSeverity.Error).ShouldBeEmpty();
        return Assembly.Load(image.ToArray());
    }

    /// <summary>Runs the program or its tests in a scratch copy of the samples, and returns what it printed.</summary>
    public static async Task<string> RunAsync(Assembly assembly)
    {
        var (folder, console, scratch) = (Environment.CurrentDirectory, Console.Out, Directory.CreateTempSubdirectory());
        foreach (var sample in Directory.GetFiles(Repository.PathOf("samples")))
            File.Copy(sample, Path.Combine(scratch.FullName, Path.GetFileName(sample)));
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        (Environment.CurrentDirectory, CultureInfo.CurrentCulture) = (scratch.FullName, CultureInfo.InvariantCulture);
        Console.SetOut(output);
        try
        {
            assembly.EntryPoint?.Invoke(null, [Array.Empty<string>()]);
            foreach (var test in assembly.GetType("Snippet")?.GetMethods().Where(method => method.IsDefined(typeof(TestAttribute))) ?? [])
                await (test.Invoke(Activator.CreateInstance(test.DeclaringType!), null) as Task ?? Task.CompletedTask);
            return output.ToString().ReplaceLineEndings("\n").TrimEnd();
        }
        finally
        {
            Console.SetOut(console);
            Environment.CurrentDirectory = folder;
            scratch.Delete(recursive: true);
        }
    }
}
