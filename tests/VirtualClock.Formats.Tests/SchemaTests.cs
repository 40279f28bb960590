using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace VirtualClock.Formats.Tests;

public partial class SchemaTests
{
    /// <summary>The keys that the reader takes, by the name of their definition in the schema.</summary>
    internal static readonly Dictionary<string, KeySet> KeySets = new(RuleKinds.All.ToDictionary(kind => kind.Name, kind => kind.Keys))
    {
        ["file"] = FileForm.Keys,
        ["entry"] = EntryForm.Keys,
        ["pattern"] = PatternForm.Keys,
        ["spec"] = SpecForm.Keys,
    };

    private static readonly JsonElement Source =
        JsonSerializer.Deserialize<JsonElement>(File.ReadAllText(Repository.PathOf("schema/schedule.schema.json")));
    private static readonly JsonSchema Schema = JsonSchema.Build(Source);

    [Test]
    public void It_is_a_valid_schema() => MetaSchemas.Draft7.Evaluate(Source).IsValid.ShouldBeTrue();

    [Test]
    public void It_has_exactly_the_keys_that_are_read()
    {
        foreach (var (name, set) in KeySets)
        {
            Source.GetProperty("definitions").GetProperty(name).GetProperty("properties").EnumerateObject().Select(key => key.Name)
                .Except(["$schema"]).ShouldBe(set.Keys, ignoreOrder: true, name);
        }
    }

    [TestCaseSource(nameof(Examples))]
    public void Every_example_conforms(string yaml) => Conforms(yaml).ShouldBeTrue(yaml);

    [Test]
    public void Whatever_is_written_conforms() => Generators.File.Holds(60, file =>
        Schema.Evaluate(JsonSerializer.Deserialize<JsonElement>(file.ToJson())).IsValid.ShouldBeTrue(file.ToJson()));

    [TestCase("zone: UTC")]
    [TestCase("{ schema_version: 3, vdates: [] }")]
    [TestCase("[{ id: x, durations: 1h }]")]
    [TestCase("[{ id: x, duration: long }]")]
    [TestCase("[{ id: x, duration: 6M }]")]
    [TestCase("[{ id: x, due: [{ rrule: FREQ=DAILY }] }]")]
    [TestCase("[{ id: x, parallel: 0 }]")]
    [TestCase("[{ id: x, dst: strict }]")]
    [TestCase("[{ id: x, due: [{ hour: 24 }] }]")]
    [TestCase("[{ id: x, due: { hours: 9 } }]")]
    [TestCase("[{ id: x, due: [{ cron: '@daily', hour: 9 }] }]")]
    [TestCase("[{ id: x, due: [{ sun: noon, latitude: 5 }] }]")]
    [TestCase("[{ id: x, due: [{ temporal: { calendar: [{ day: 1 }] } }] }]")]
    public void A_mistake_is_refused_by_the_schema_and_the_reader(string yaml)
    {
        Conforms(yaml).ShouldBeFalse();
        Files.Errors(yaml).ShouldNotBeEmpty();
    }

    private static IEnumerable<TestCaseData> Examples()
    {
        string[] folders = ["samples", "examples", "docs", "tests/VirtualClock.Formats.Tests/Saved"];
        return from folder in folders.Select(Repository.PathOf)
               where Directory.Exists(folder)
               from path in Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Order()
               where Path.GetExtension(path) is ".yml" or ".yaml" or ".md" && !BuildOutput().IsMatch(path[folder.Length..])
               where !OtherFormat().IsMatch(path)
               let text = File.ReadAllText(path)
               from yaml in Path.GetExtension(path) == ".md" ? YamlBlock().Matches(text).Select(block => block.Groups[1].Value) : [text]
               where !yaml.Contains("\njobs:", StringComparison.Ordinal)
               select new TestCaseData(yaml).SetArgDisplayNames(Path.GetFileName(path));
    }

    private static bool Conforms(string yaml) =>
        Schema.Evaluate(JsonSerializer.SerializeToElement(ToJson(DocumentReader.For(yaml).Read()))).IsValid;

    // The types that an editor gives to plain YAML values.
    private static JsonNode? ToJson(Node node) => node switch
    {
        { IsNull: true } => null,
        MapNode map => new JsonObject(map.Members.Select(member => KeyValuePair.Create(member.Key, ToJson(member.Value)))),
        ScalarNode { IsText: false } plain when bool.TryParse(plain.Text, out var flag) => flag,
        ScalarNode { IsText: false } plain
            when decimal.TryParse(plain.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var n) => n,
        ScalarNode scalar => scalar.Text,
        _ => new JsonArray([.. node.Items.Select(ToJson)]),
    };

    [GeneratedRegex("```yaml\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex YamlBlock();

    [GeneratedRegex(@"\.(kubernetes|serverless|argo|github|cloudformation)\.yml$")]
    private static partial Regex OtherFormat();

    [GeneratedRegex(@"[/\\](bin|obj)[/\\]")]
    private static partial Regex BuildOutput();
}
