using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Prebind.CodeFixes;

namespace Toolkit.Tests.Analyzers;

public class AnalyzerTests
{
    private const string Preamble = """
        using Microsoft.AspNetCore.Mvc; using Microsoft.AspNetCore.Mvc.RazorPages; using Microsoft.EntityFrameworkCore;
        using Microsoft.Extensions.DependencyInjection; using Prebind; using Toolkit.Tests.Support;
        class Edit(Db db) : PageModel {
        """;

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path))];

    private static readonly DiagnosticAnalyzer[] All =
        [.. Assembly.Load("Prebind.Analyzers").GetTypes().Where(type => type.IsSubclassOf(typeof(DiagnosticAnalyzer)))
            .Select(type => (DiagnosticAnalyzer)Activator.CreateInstance(type)!)];

    [Theory]
    [InlineData("""[BindOnto(Except = ["Adress.City"])] public Person P { get; set; }""", "PB0001: `Except` names `Adress.City`, but `Person` has no member `Adress`. Did you mean `Address`?", "\"Address.City\"")]
    [InlineData("""public void OnPost([BindOnto(Only = new[] { "Lines[].Quantty" })] Order o) { }""", "PB0001: `Only` names `Lines[].Quantty`, but `Line` has", "\"Lines[].Quantity\"")]
    [InlineData("""[FromDb(Include = ["lines.Parts"])] public Order O { get; set; }""", "PB0001: `Include`", "\"Lines.Parts\"")]
    [InlineData("""[BindOnto(Only = ["Nothing like it"])] public Person P { get; set; }""", "PB0001", null)]
    [InlineData("""[Preload(Handlers = ["OnPostAsync"])] int A() => 1; public void OnPostAsync() { }""", "PB0002: `Handlers` names `OnPostAsync`, but `Edit` has no such handler. Did you mean `Post`?", "[\"Post\"]")]
    [InlineData("""[BindOnto(Handlers = ["Delete"])] public Person P { get; set; } public void OnPostDelete() { }""", "PB0002", "\"PostDelete\"")]
    [InlineData("""[Preload] int LoadA([FromModel] int b) => 1; [Preload(Name = "B")] int X([FromModel(Name = "a")] int y) => 1;""", "PB0003: `LoadA` depends on itself: LoadA -> X -> LoadA", null)]
    [InlineData("[BindProperty, BindOnto] public Person P { get; set; }", "PB0004", "{[BindOnto] public")]
    [InlineData("[BindOnto(Sealed = false)] public Person P { get; set; }", "PB0005", null)]
    [InlineData("[BindProperty] public Person P { get; set; } void M() => db.Attach(P).State = EntityState.Modified;", "PB0006", null)]
    [InlineData("[BindProperty] public Person P { get; set; } void M() => db.People.Update(P);", "PB0006", null)]
    [InlineData("[BindProperty] public Person P { get; set; } void M() => db.Entry(P).State = EntityState.Modified;", "PB0006", null)]
    [InlineData("[FromDb] public Person P { get; set; } void M(IServiceCollection s) => s.AddRazorPages();", "PB0007", null)]
    [InlineData("void M(IMvcBuilder b) => b.AddPrebind();", "PB0008", "AddPrebind(options => options.Strict = true)")]
    [InlineData("void M(IMvcBuilder b) => b.AddPrebind(configure: null);", "PB0008", "(configure: options => options.Strict = true)")]
    [InlineData("void M(IMvcBuilder b) => b.AddPrebind(o => o.MaxRows = 5);", "PB0008", "o.Strict = true; o.MaxRows = 5;")]
    [InlineData("void M(IMvcBuilder b) => b.AddPrebind((o) => { o.AddHooks<Edit>(); });", "PB0008", "o.Strict = true; o.AddHooks")]
    public async Task Mistake_is_reported_and_a_plain_one_is_fixed(string members, string message, string? fixedText)
    {
        var document = DocumentOf(members);

        var diagnostic = Assert.Single(await AnalyzeAsync(document));

        Assert.StartsWith(message, $"{diagnostic.Id}: {diagnostic.GetMessage(null)}", StringComparison.Ordinal);
        var actions = new List<CodeAction>();
        var fixes = new CodeFixProvider[] { new AttributeCodeFix(), new ScaffoldCodeFix(), new StrictCodeFix() };
        foreach (var fix in fixes.Where(fix => fix.FixableDiagnosticIds.Contains(diagnostic.Id)))
        {
            await fix.RegisterCodeFixesAsync(new(document, diagnostic, (action, _) => actions.Add(action), default));
        }

        Assert.Equal(fixedText is null ? 0 : 1, actions.Count);
        foreach (var action in actions)
        {
            var mended = (await action.GetOperationsAsync(default)).OfType<ApplyChangesOperation>()
                .Single().ChangedSolution.GetDocument(document.Id)!;
            Assert.Contains(
                fixedText!, Regex.Replace($"{await mended.GetTextAsync()}", @"\s+", " ").Replace("{ [", "{[", StringComparison.Ordinal), StringComparison.Ordinal);
            Assert.Empty(await AnalyzeAsync(mended));
        }
    }

    [Theory]
    [InlineData("""[BindOnto(Only = ["name", "Address.z", nameof(Person.Tags), "Born"], Sealed = false, Handlers = ["get"])] public Person P { get; set; }""")]
    [InlineData("""[BindOnto(Except = ["Settings[font.size]", "Specs.Steps[]._remove", "Price.Amount"])] public Gadget G { get; set; }""")]
    [InlineData("""[BindOnto(Only = ["[].Name", "TenantId", "[]._remove"])] public Tag[] Tags { get; set; }""")]
    [InlineData("""[BindOnto(Except = ["Revision"])] public Paper P { get; set; }""")]
    [InlineData("""[Preload(Name = "p")] Person A([BindOnto] Person p) => p; [BeforeRender] Person LoadP([FromModel] Person p) => p;""")]
    [InlineData("""[Preload(Handlers = ["Get"])] int LoadA([FromModel] int? b) => 1; [Preload(Handlers = ["Post"])] int LoadB([FromModel] int? a) => 1; public void OnPost() { }""")]
    [InlineData("[BindProperty] public Person P { get; set; } void M() => db.Add(P);")]
    [InlineData("[FromDb] public Person P { get; set; } void M(IServiceCollection s) => s.AddRazorPages().AddPrebind(o => o.Strict = false);")]
    [InlineData("void M(IMvcBuilder b, System.Action<object> bind) => b.AddPrebind(o => bind(o));")]
    [InlineData("void M(IMvcBuilder b, System.Action<PrebindOptions> set) => b.AddPrebind(set);")]
    [InlineData("void M(IMvcBuilder b) => b.AddPrebind().Services.Configure<PrebindOptions>(o => { });")]
    public async Task Correct_code_is_not_reported(string members) => Assert.Empty(await AnalyzeAsync(DocumentOf(members)));

    [Fact]
    public void Every_rule_has_a_section_in_the_manual()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/analyzers.md"));

        Assert.All(All.SelectMany(analyzer => analyzer.SupportedDiagnostics), rule =>
            Assert.Contains($"## {rule.Id}", manual, StringComparison.Ordinal));
    }

    private static Document DocumentOf(string members) => DocumentWith($"{Preamble} {members} }}");

    internal static Document DocumentWith(string code) => new AdhocWorkspace().AddProject("Sample", LanguageNames.CSharp)
        .WithCompilationOptions(new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary))
        .AddMetadataReferences(References).AddDocument("Edit.cs", code);

    internal static async Task<IEnumerable<Diagnostic>> AnalyzeAsync(Document document)
    {
        var compilation = (await document.Project.GetCompilationAsync())!;
        Assert.DoesNotContain(compilation.GetDiagnostics(), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return await compilation.WithAnalyzers([.. All]).GetAnalyzerDiagnosticsAsync();
    }
}
