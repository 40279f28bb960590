using System.Collections.Concurrent;

namespace VirtualClock.Ambient.Rewriter;

/// <summary>One build's work on a test project's output folder.</summary>
internal sealed class OutputFolder(Settings settings)
{
    private const string ShimFile = "VirtualClock.Ambient.dll";

    private static readonly string[] ShimsAndTheirNeeds =
        [ShimFile, "VirtualClock.dll", "VirtualClock.Schedules.dll", "System.Reactive.dll", "NodaTime.dll"];

    private readonly string _writtenList = Path.Combine(settings.Work, "written.txt");

    public void Rewrite()
    {
        // Runs fail until it is written again.
        File.Delete(InOutput(Manifest.FileName));
        if (FindObstacle() is { } obstacle)
        {
            Finish(new Manifest([], obstacle), []);
            return;
        }
        var search = Task.Run(() => SharedFrameworks.Find(settings));
        var deps = new DepsFile(settings.DepsFile);
        var cache = new Cache(settings.Work, InOutput(ShimFile));
        var frameworks = search.GetAwaiter().GetResult();

        var inputs = ListInputs(deps, frameworks ?? []);
        foreach (var name in settings.Excluded.Except(inputs.Select(input => input.Name), StringComparer.OrdinalIgnoreCase))
            BuildLog.NothingToExclude(name);
        var largestFirst = inputs.OrderByDescending(input => new FileInfo(input.Source).Length);
        var done = new ConcurrentBag<Input>();
        Parallel.ForEach(
            Partitioner.Create(largestFirst, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            input =>
            {
                if (Rewrite(input, cache))
                    done.Add(input);
            });

        var rewritten = done.OrderBy(input => input.Target, StringComparer.Ordinal).ToList();
        var copies = rewritten.FindAll(input => input.Shared is not null);
        deps.Add(copies.Select(copy => copy.Shared!.Raised()), isCopy: false);
        string[] written = [.. cache.Close(), .. copies.Select(copy => copy.Target), .. OfferShimsToOtherPrograms(deps)];
        string[] names = [.. rewritten.Select(input => Path.GetRelativePath(settings.Output, input.Target))];
        Finish(new Manifest(names, frameworks is null ? NoRuntime() : null), written);
    }

    private string? FindObstacle()
    {
        var app = settings.ProjectOutputs.FirstOrDefault(path => Path.GetRelativePath(settings.Output, path) == Path.GetFileName(path));
        if (app is not null)
        {
            return $"{Path.GetFileName(app)} is built into the test project's own output folder, and an application's output is never " +
                "rewritten. Give each project a folder of its own: write --artifacts-path instead of --output.";
        }
        return !File.Exists(settings.DepsFile) ? "The test project has no deps.json. Remove GenerateDependencyFile=false from it."
            : !File.Exists(InOutput(ShimFile)) ? $"The output folder has no {ShimFile}. Let the build copy the package's runtime assets."
            : null;
    }

    private string NoRuntime() =>
        $"The build did not find the runtime that {Path.GetFileName(settings.RuntimeConfig)} asks for beside " +
        $"{string.Join(" or ", settings.Hosts)}, so it could not copy the framework's assemblies. Install that runtime, or set " +
        "VirtualClockAmbientHost, as a property or an environment variable, to the folder of the dotnet that runs the tests.";

    private List<Input> ListInputs(DepsFile deps, List<(Asset Asset, string Path)> frameworks)
    {
        var shared = frameworks
            .Where(found => deps.Assets.GetValueOrDefault(found.Asset.FileName)?.Outranks(found.Asset) != true)
            .Select(found => new Input(found.Path, InOutput(found.Asset.FileName), found.Asset.Origin, found.Asset))
            .ToList();

        // Copies that an earlier build made and this one does not are deleted by MSBuild. Other subfolders hold published output.
        var unused = (File.Exists(_writtenList) ? File.ReadLines(_writtenList) : [])
            .Where(path => InOutput(Path.GetFileName(path)) == path && !deps.Assets.ContainsKey(Path.GetFileName(path)))
            .Concat(shared.Select(input => input.Target))
            .Select(Path.GetFileName)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var forPlatforms = Directory.Exists(InOutput("runtimes"))
            ? Directory.GetFiles(InOutput("runtimes"), "*.dll", SearchOption.AllDirectories)
            : [];
        return
        [
            .. shared,
            .. Directory.GetFiles(settings.Output, "*.dll").Concat(forPlatforms)
                .Where(path => !unused.Contains(Path.GetFileName(path)))
                .Select(path => new Input(path, path, OriginOf(path), null)),
        ];

        Origin OriginOf(string path) => deps.Assets.GetValueOrDefault(Path.GetFileName(path))?.Origin ?? Origin.Library;
    }

    private bool Rewrite(Input input, Cache cache)
    {
        if (settings.Excluded.Contains(input.Name) || Plan.For(input.Name, input.Origin, IsInOutput) is not { } plan)
            return false;
        Image? image;
        try
        {
            image = Image.Read(input.Source);
        }
        catch (BadImageFormatException error)
        {
            BuildLog.LeftWhole(input.Source, error.Message);
            return false;
        }
        if (image is null)
            return false;
        if (image.IsRewritten)
        {
            cache.Keep(image);
            return true;
        }

        plan = plan with { SwitchesAtFields = plan.IsUsers && settings.SwitchesAtFields };
        var (files, failure) = cache.Get(image, input.Origin, plan);
        if (failure is not null && plan.Hooks.Length > 0)
            BuildLog.Fail($"[VirtualTime] cannot work with {input.Source}: {failure}");
        else if (failure is not null)
            BuildLog.LeftWhole(input.Source, failure);
        foreach (var file in files)
        {
            var extension = Path.GetExtension(file);
            var original = Path.ChangeExtension(input.Source, extension);
            Files.Copy(file, Path.ChangeExtension(input.Target, extension), Files.JustBefore(original));
        }
        return files.Length > 0;
    }

    // A test may start the application from this folder as a process, and its rewritten assemblies must still load.
    // Returns the spare copies of its deps.json, for the targets file.
    private List<string> OfferShimsToOtherPrograms(DepsFile own)
    {
        var spares = new List<string>();
        foreach (var path in Directory.GetFiles(settings.Output, "*.deps.json"))
        {
            if (path == Path.GetFullPath(settings.DepsFile) || !File.Exists(path[..^"deps.json".Length] + "runtimeconfig.json"))
                continue;
            var other = new DepsFile(path);
            var missing = ShimsAndTheirNeeds.Where(name => own.Assets.ContainsKey(name) && !other.Assets.ContainsKey(name));
            other.Add(missing.Select(name => own.Assets[name]), isCopy: true);
            spares.Add(Path.Combine(settings.Work, Path.GetFileName(path)));
            Files.Copy(path, spares[^1], File.GetLastWriteTimeUtc(path));
        }
        return spares;
    }

    private void Finish(Manifest manifest, string[] written)
    {
        if (manifest.Problem is not null)
            BuildLog.RunsWillFail(manifest.Problem);
        manifest.Save(settings.Output);
        File.WriteAllLines(_writtenList, [.. written, InOutput(Manifest.FileName), _writtenList]);
    }

    private bool IsInOutput(string assembly) => File.Exists(InOutput(assembly + ".dll"));

    private string InOutput(string name) => Path.Combine(settings.Output, name);

    /// <summary>
    /// An assembly that the tests may load. It is <paramref name="Shared"/> if it would come from an installed framework.
    /// </summary>
    private sealed record Input(string Source, string Target, Origin Origin, Asset? Shared)
    {
        public string Name => Path.GetFileNameWithoutExtension(Source);
    }
}
