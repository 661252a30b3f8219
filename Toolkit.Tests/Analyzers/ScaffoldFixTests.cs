using Microsoft.CodeAnalysis.CodeActions;
using Prebind.CodeFixes;

namespace Toolkit.Tests.Analyzers;

/// <summary>The code fix of PB0006. The package tests convert a whole app with it, and save through its pages.</summary>
public class ScaffoldFixTests
{
    private const string Usings = """
        using System.Linq;
        using System.Threading.Tasks;
        using Microsoft.AspNetCore.Mvc;
        using Microsoft.AspNetCore.Mvc.RazorPages;
        using Microsoft.AspNetCore.Mvc.Rendering;
        using Microsoft.EntityFrameworkCore;
        using Toolkit.Tests.Support;

        """;

    private const string Scaffold = Usings + """

        public class EditModel : PageModel
        {
            private readonly Db _db;

            public EditModel(Db db) => _db = db;

            [BindProperty]
            public Person Person { get; set; } = default!;

            public async Task<IActionResult> OnGetAsync(int? id)
            {
                if (id == null)
                {
                    return NotFound();
                }

                var person = await _db.People.FirstOrDefaultAsync(m => m.Id == id);
                if (person == null) return NotFound();
                Person = person;
                ViewData["CountryId"] = new SelectList(_db.Countries, "Id", "Name");
                return Page();
            }

            // Beware of overposting.
            // Ours.
            public async Task<IActionResult> OnPostAsync()
            {
                if (!ModelState.IsValid) { return Page(); }
                _db.Attach(Person).State = EntityState.Modified;
                try { await _db.SaveChangesAsync(); }
                catch (DbUpdateConcurrencyException)
                {
                    if (!PersonExists(Person.Id)) { return NotFound(); } else { throw; }
                }

                return RedirectToPage("./Index");
            }

            private bool PersonExists(int id) => _db.People.Any(e => e.Id == id);
        }
        """;

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    public async Task Scaffolded_page_becomes_that_of_the_guide(string newLine)
    {
        var expected = Usings + """
            using Prebind;

            public class EditModel : PageModel
            {
                private readonly Db _db;

                public EditModel(Db db) => _db = db;

                [FromDb, BindOnto]
                public Person Person { get; set; } = default!;

                [BeforeRender]
                public SelectList LoadCountryId() => new SelectList(_db.Countries, "Id", "Name");

                // Ours.
                public async Task<IActionResult> OnPostAsync() =>
                    await this.TrySaveAsync(_db) ? RedirectToPage("./Index") : Page();
            }
            """;

        Assert.Equal(expected.ReplaceLineEndings(newLine), await ConvertAsync(Scaffold.ReplaceLineEndings(newLine)));
    }

    [Theory]
    [InlineData("(id == null)", "(id is null || _db.People == null)", "[FromDb, BindOnto]")]
    [InlineData("People.FirstOrDefaultAsync(m => m.Id == id)", "Set<Person>().FindAsync(id)", "[FromDb, BindOnto]")]
    [InlineData("People.First", "People.Include(p => p.Country).Include(p => p.Tags).AsNoTracking().First", "Include = [\"Country\", \"Tags\"]")]
    [InlineData("_db.Attach(Person).State = EntityState.Modified", "this._db.People.Update(Person)", "TrySaveAsync(this._db)")]
    [InlineData("{ return Page(); }", "{ ViewData[\"CountryId\"] = new SelectList(_db.Countries, \"Id\", \"Name\"); return Page(); }", "LoadCountryId")]
    [InlineData("ViewData[\"CountryId\"]", "ViewData[\"countryId\"]", "LoadCountryId")]
    [InlineData("_db.Countries,", "_db.Countries.OrderBy(c => c.Name),", "OrderBy(c => c.Name)")]
    [InlineData("(\"./Index\")", "(new { Person.Id })", "? RedirectToPage(new { Person.Id }) :")]
    [InlineData("private bool", "public bool Known => PersonExists(1); private bool", "private bool PersonExists")]
    public async Task Variant_of_the_scaffold_is_converted(string from, string to, string expected) =>
        Assert.Contains(expected, await ConvertAsync(Changed(from, to)), StringComparison.Ordinal);

    [Fact]
    public async Task Key_with_another_name_is_named()
    {
        var code = System.Text.RegularExpressions.Regex.Replace(Scaffold, @"\bid\b", "number");

        Assert.Contains("[FromDb(Key = \"number\"), BindOnto]", await ConvertAsync(code), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("m.Id == id)", "m.Id == id && m.IsActive)")]
    [InlineData("m.Id == id)", "m.Age == id)")]
    [InlineData("People.First", "People.Where(p => p.IsActive).First")]
    [InlineData("People.First", "People.IgnoreQueryFilters().First")]
    [InlineData("People.First", "People.Include(p => p.Tags.Where(t => t.Id > 1)).First")]
    [InlineData("(person == null)", "(person == null || !person.IsActive)")]
    [InlineData("null) return NotFound();", "null) return Forbid();")]
    [InlineData("Person = person;", "Person = person; Person.Bio = null;")]
    [InlineData("\"Name\");", "\"Name\", person.CountryId);")]
    [InlineData("new SelectList(_db.Countries, \"Id\", \"Name\")", "_db.Countries.Count()")]
    [InlineData("ViewData[\"CountryId\"]", "ViewData[\"Person\"]")]
    [InlineData("{ return Page(); }", "{ ViewData[\"Failed\"] = true; return Page(); }")]
    [InlineData("_db.Attach(", "Person.Created = System.DateTime.UtcNow; _db.Attach(")]
    [InlineData("SaveChangesAsync(); }", "SaveChangesAsync(); TempData[\"Saved\"] = true; }")]
    [InlineData("{ throw; }", "{ return Page(); }")]
    [InlineData("(DbUpdateConcurrencyException)", "(DbUpdateException)")]
    [InlineData("[BindProperty]", "[BindProperty(Name = \"p\")]")]
    [InlineData("public Person Person", "public Person? Person")]
    [InlineData("private bool", "public void OnPostDelete() { } private bool")]
    [InlineData("    // Ours.", "[Prebind.BeforeRender]")]
    public async Task Page_with_code_of_its_own_is_left_alone(string from, string to) => Assert.Null(await ConvertAsync(Changed(from, to)));

    private static string Changed(string from, string to)
    {
        Assert.Contains(from, Scaffold, StringComparison.Ordinal);
        return Scaffold.Replace(from, to, StringComparison.Ordinal);
    }

    /// <summary>Null where no fix is offered. The result compiles, and has no diagnostic of Prebind's.</summary>
    private static async Task<string?> ConvertAsync(string code)
    {
        var document = AnalyzerTests.DocumentWith(code);
        var diagnostic = Assert.Single(await AnalyzerTests.AnalyzeAsync(document));
        CodeAction? offered = null;
        await new ScaffoldCodeFix().RegisterCodeFixesAsync(new(document, diagnostic, (action, _) => offered = action, default));
        if (offered is null)
        {
            return null;
        }

        var converted = ((ApplyChangesOperation)(await offered.GetOperationsAsync(default)).Single()).ChangedSolution.GetDocument(document.Id)!;
        Assert.Empty(await AnalyzerTests.AnalyzeAsync(converted));
        return (await converted.GetTextAsync()).ToString();
    }
}
