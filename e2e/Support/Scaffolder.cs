namespace EndToEnd.Support;

/// <summary>Writes Edit pages in the shapes that ASP.NET Core's scaffolder gives them.</summary>
/// <param name="Entity">The entity's type, which also names its folder.</param>
/// <param name="KeyType">The type of its <c>Id</c>.</param>
public sealed record Scaffolder(string Entity, string KeyType = "int")
{
    /// <summary>The entity that it has a foreign key to.</summary>
    public string? Parent { get; init; }

    public bool HasRowVersion { get; init; }

    /// <summary>As before .NET 6: nullable reference types off, and the entity loaded straight into the property.</summary>
    public bool IsOld { get; init; }

    /// <summary>A line that someone has added to the POST handler.</summary>
    public string OwnCode { get; init; } = "";

    private string Load => IsOld
        ? $$"""
            {{Entity}} = await _context.Set<{{Entity}}>()
                            .Include(e => e.{{Parent}}).FirstOrDefaultAsync(m => m.Id == id);

                        if ({{Entity}} == null)
                        {
                            return NotFound();
                        }
            """
        : $$"""
            var found =  await _context.Set<{{Entity}}>().FirstOrDefaultAsync(m => m.Id == id);
                        if (found == null)
                        {
                            return NotFound();
                        }
                        {{Entity}} = found;
            """;

    private string Model => $$"""
        {{(IsOld ? "#nullable disable" : "")}}
        using Microsoft.AspNetCore.Mvc;
        using Microsoft.AspNetCore.Mvc.RazorPages;
        using Microsoft.AspNetCore.Mvc.Rendering;
        using Microsoft.EntityFrameworkCore;

        namespace Farm.Pages.{{Entity}}s
        {
            public class EditModel : PageModel
            {
                private readonly FarmDb _context;

                public EditModel(FarmDb context)
                {
                    _context = context;
                }

                [BindProperty]
                public {{Entity}} {{Entity}} { get; set; }{{(IsOld ? "" : " = default!;")}}

                public async Task<IActionResult> OnGetAsync({{KeyType}}? id)
                {
                    if (id == null)
                    {
                        return NotFound();
                    }

                    {{Load}}
                   {{(Parent is null ? "" : $"ViewData[\"{Parent}Id\"] = new SelectList(_context.Set<{Parent}>(), \"Id\", \"Name\");")}}
                    return Page();
                }

                // Guard against overposting here.
                public async Task<IActionResult> OnPostAsync()
                {
                    if (!ModelState.IsValid)
                    {
                        return Page();
                    }

                    {{OwnCode}}
                    _context.Attach({{Entity}}).State = EntityState.Modified;

                    try
                    {
                        await _context.SaveChangesAsync();
                    }
                    catch (DbUpdateConcurrencyException)
                    {
                        if (!{{Entity}}Exists({{Entity}}.Id))
                        {
                            return NotFound();
                        }
                        else
                        {
                            throw;
                        }
                    }

                    return RedirectToPage("/Index");
                }

                private bool {{Entity}}Exists({{KeyType}} id)
                {
                    return _context.Set<{{Entity}}>().Any(e => e.Id == id);
                }
            }
        }
        """;

    private string View => $"""
        @page
        @model Farm.Pages.{Entity}s.EditModel
        <form method="post">
            <div asp-validation-summary="ModelOnly"></div>
            <input type="hidden" asp-for="{Entity}.Id" />
            {(HasRowVersion ? $"<input type=\"hidden\" asp-for=\"{Entity}.RowVersion\" />" : "")}
            <input asp-for="{Entity}.Name" />
            <span asp-validation-for="{Entity}.Name"></span>
            {(Parent is null ? "" : $"<select asp-for=\"{Entity}.{Parent}Id\" asp-items=\"ViewBag.{Parent}Id\"></select>")}
            <input type="submit" value="Save" />
        </form>
        """;

    /// <summary>Returns the path of the page model.</summary>
    public string WriteTo(string app)
    {
        var view = Path.Combine(Directory.CreateDirectory(Path.Combine(app, "Pages", $"{Entity}s")).FullName, "Edit.cshtml");
        File.WriteAllText(view, View);
        File.WriteAllText(view + ".cs", Model.ReplaceLineEndings("\r\n"));
        return view + ".cs";
    }
}
