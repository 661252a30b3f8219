using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using AngleSharp.Html.Parser;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Primitives;
using Prebind;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rendering;
using Prebind.Seals;

namespace Fuzz;

/// <summary>Each target throws where a parser throws, or breaks a property that it must have.</summary>
internal static class Targets
{
    private static readonly Lazy<TypeModel> Model = new(() =>
    {
        var services = new ServiceCollection().AddLogging().AddMvcCore().Services.BuildServiceProvider();
        return new TypeCatalog(
            services.GetRequiredService<IModelMetadataProvider>(), services.GetRequiredService<IModelBinderFactory>(), _ => null)[typeof(Node)];
    });

    /// <summary>Each line is a field's name.</summary>
    public static void Paths(byte[] input)
    {
        var names = Encoding.UTF8.GetString(input).Split('\n');
        foreach (var name in names)
        {
            var instance = new Node { Child = new(), Map = { ["a"] = "b" }, Values = [1] };
            if (Model.Value.Paths.Resolve(name, instance) is { } path)
            {
                path.Read(instance);
                Require(Model.Value.Paths.Resolve(path.Text, instance)?.Text == path.Text, "A resolved path resolves to itself.");
            }

            Require(
                Model.Value.Paths.ResolveRows(name, instance, out var open, out var close) is null || (name[open], name[close]) == ('[', ']'),
                "A row's label is in brackets.");
            Require(!Log.Names([name]).Any(char.IsControl), "A logged name has no control character.");
        }

        SealedField[] fields = [new(new("Text", ControlKind.Text), 1, 1), new(new("Map[*]", ControlKind.Text), 1, 1),
            new(new("Flag", ControlKind.Checkbox, 0, Choices.Of(["true"])), 0, 0)];
        var row = new SealedRow
        {
            Label = "0",
            Key = "1",
            Fields = fields,
            Remove = fields[2].Control,
            Collections = [new("Rows", 0, [], new() { Fields = fields })]
        };
        var root = new SealedRow { Fields = fields, Collections = [new("Rows", 1, [row], row)] };
        var seal = new Seal
        {
            Id = default,
            Issued = default,
            Page = "",
            User = "",
            Handlers = [],
            Url = null,
            Draft = "",
            Kept = [],
            Targets = [new("Node", root)]
        };
        var form = names.Distinct(StringComparer.OrdinalIgnoreCase)
            .ToDictionary(name => name, _ => new StringValues(names[0]), StringComparer.OrdinalIgnoreCase);
        var reader = new SealedPostReader(seal, new FormCollection(form), new PrebindOptions { MaxRows = int.MaxValue / 2, MaxPathLength = 100_000 });
        Intents.Judge(reader.Roots[0], reader.IsPartial);
    }

    public static void Seal(byte[] input)
    {
        if (SealReader.Read(input) is { } seal)
        {
            var written = SealWriter.Write(seal);
            Require(
                SealReader.Read(written) is { } again && SealWriter.Write(again).SequenceEqual(written),
                "What is written is read back the same.");
        }
    }

    public static void Form(byte[] input)
    {
        var html = Encoding.UTF8.GetString(input).AsMemory();
        FormReader.ReadPage(html);
        RequirePlainTagsAsTokenized(html);
        var markup = FormReader.Read(html, "form");
        var form = new RenderedForm(markup, new HtmlPatch(markup.Html));
        foreach (var field in FormField.Of(FormReader.Read(html, "form").Elements))
        {
            BrowserValue.DigestOf(field.Describe(field.Name).Kind, field.Shown());

            // An unknown custom element is a checkbox only while it is checked, so those stay ticked.
            var ticked = field.All.Where(element => element is { IsCustom: true, IsChecked: true }).Select(element => element.Value);
            form.Markup.Show(field, ticked.Prepend("\"'></textarea></select><input name=injected>").ToArray());
        }

        // Re-encoding a tag turns a raw C1 control into another character, so only the names' ASCII is compared.
        using var shown = new StringWriter();
        form.Markup.WriteTo(shown, HtmlEncoder.Default);
        var again = FormReader.Read(shown.ToString().AsMemory(), "form");
        Require(Shape(again).SequenceEqual(Shape(form.Form)), "Showing the user's text adds, drops and unlocks no control.");

        static IEnumerable<(string, ControlKind, bool)> Shape(FormMarkup reader) =>
            reader.Elements.Select(element => (string.Concat(element.Name.Where(char.IsAscii)), element.Kind, element.IsEditable));
    }

    private static void RequirePlainTagsAsTokenized(ReadOnlyMemory<char> html)
    {
        for (var start = 0; start < html.Length; start++)
        {
            // FormReader replaces U+FFFF, and leaves a form's own tag to the tokenizer.
            if (html.Span[start] != '<' || new PlainTag(html.Span[start..]) is not { IsPlain: true, Name: not "form" } plain
                || html.Span.Slice(start, plain.Length).Contains('\uFFFF'))
            {
                continue;
            }

            using var tokenizer = FormReader.Tokenize(html[start..]);
            tokenizer.ShouldEmitAttribute = static (ref _, name) => !TagAttributes.IsDecoration(name.Span);
            ref var token = ref tokenizer.GetStructToken();
            Require(
                token.Type == (plain.IsEnd ? HtmlTokenType.EndTag : HtmlTokenType.StartTag) && plain.Name.SequenceEqual(token.Name)
                && plain.Length == tokenizer.InsertionPoint
                && JsonSerializer.Serialize(plain.Attributes) == JsonSerializer.Serialize(new TagAttributes(ref token)),
                "A plain tag is read as the tokenizer reads it.");
        }
    }

    private static void Require(bool holds, string property)
    {
        if (!holds)
        {
            throw new InvalidOperationException(property);
        }
    }

    private sealed class Node
    {
        public string? Text { get; set; }

        public Node? Child { get; set; }

        public List<Node> Rows { get; set; } = [];

        public List<int> Values { get; set; } = [];

        public Dictionary<string, string> Map { get; set; } = [];

        public Dictionary<int, Node> ById { get; set; } = [];

        public Dictionary<DayOfWeek, List<string>> ByDay { get; set; } = [];
    }
}
