using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace VirtualClock.Formats;

/// <summary>Prints nodes as YAML or JSON, with the same line ends on every system.</summary>
internal static partial class DocumentWriter
{
    private static readonly JsonWriterOptions JsonOptions =
        new() { Indented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Json(Node root)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var writer = new Utf8JsonWriter(bytes, JsonOptions))
            Write(writer, root);
        return Encoding.UTF8.GetString(bytes.WrittenSpan).Replace("\r\n", "\n", StringComparison.Ordinal) + "\n";
    }

    public static string Yaml(Node root)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture) { NewLine = "\n" };
        var emitter = new Emitter(text, EmitterSettings.Default.WithIndentedSequences().WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, root, depth: 0);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    private static void Write(Utf8JsonWriter writer, Node node)
    {
        switch (node)
        {
            case ScalarNode { IsText: true } text:
                writer.WriteStringValue(text.Text);
                break;
            case ScalarNode { Text: "true" or "false" } flag:
                writer.WriteBooleanValue(flag.Text == "true");
                break;
            case ScalarNode { IsNull: true }:
                writer.WriteNullValue();
                break;
            case ScalarNode number:
                using (var parsed = JsonDocument.Parse(number.Text))
                    parsed.WriteTo(writer);
                break;
            case MapNode map:
                writer.WriteStartObject();
                foreach (var member in map.Members)
                {
                    writer.WritePropertyName(member.Key);
                    Write(writer, member.Value);
                }
                writer.WriteEndObject();
                break;
            default:
                writer.WriteStartArray();
                foreach (var item in node.Items)
                    Write(writer, item);
                writer.WriteEndArray();
                break;
        }
    }

    // A rule or a list of names takes one line. The file and its entries, at depths 0 to 2, take a line per key.
    private static void Emit(Emitter emitter, Node node, int depth)
    {
        switch (node)
        {
            case ScalarNode scalar:
                emitter.Emit(ToScalar(scalar.Text, scalar.IsText));
                break;
            case MapNode map:
                var oneLine = depth > 2 && map.Members.All(member => member.Value is ScalarNode);
                emitter.Emit(new MappingStart(default, default, isImplicit: true, oneLine ? MappingStyle.Flow : MappingStyle.Block));
                foreach (var member in map.Members)
                {
                    emitter.Emit(ToScalar(member.Key, isText: true));
                    Emit(emitter, member.Value, depth + 1);
                }
                emitter.Emit(new MappingEnd());
                break;
            default:
                var style = node.Items.All(item => item is ScalarNode) ? SequenceStyle.Flow : SequenceStyle.Block;
                emitter.Emit(new SequenceStart(default, default, isImplicit: true, style));
                foreach (var item in node.Items)
                    Emit(emitter, item, depth + 1);
                emitter.Emit(new SequenceEnd());
                break;
        }
    }

    // Text is quoted unless every YAML reader takes it for text: older ones read on and NO as booleans, and 9:30 as a number.
    private static Scalar ToScalar(string text, bool isText) =>
        new(default, default, text, !isText || PlainText().IsMatch(text) ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted, true, true);

    [GeneratedRegex(@"^(?!(?i:y|n|yes|no|on|off|true|false|null)\z)(?:[A-Za-z]|-?[0-9]+(?:[hmswd]|\.\.))[A-Za-z0-9_./+-]*\z",
        RegexOptions.CultureInvariant)]
    private static partial Regex PlainText();
}
