using System.Runtime.CompilerServices;

namespace Benchmarks;

/// <summary>Writes the source of an app with 100 entities, and a page to create, edit and show each.</summary>
public static class LargeApp
{
    private const int Entities = 100;

    /// <returns>The project's folder.</returns>
    public static string Write(bool usesPrebind, [CallerFilePath] string thisFile = "")
    {
        var folder = Path.Combine(Path.GetDirectoryName(thisFile)!, "obj", "large", usesPrebind ? "with" : "without");
        Directory.CreateDirectory(Path.Combine(folder, "Pages"));
        var numbers = Enumerable.Range(0, Entities).ToList();
        Put("LargeApp.csproj", Project(usesPrebind));
        Put("Program.cs", Program(usesPrebind, numbers) + string.Concat(numbers.Select(n => Entity(n) + Models(usesPrebind, n))));
        Put("Pages/_ViewImports.cshtml", "@addTagHelper *, Microsoft.AspNetCore.Mvc.TagHelpers\n" + (usesPrebind ? "@addTagHelper *, Prebind" : ""));
        foreach (var n in numbers)
        {
            Put($"Pages/Create{n}.cshtml", Form($"Create{n}", route: ""));
            Put($"Pages/Edit{n}.cshtml", Form($"Edit{n}", route: "{id:int}"));
            Put($"Pages/Show{n}.cshtml", $"@page \"{{id:int}}\"\n@model Show{n}\n<p>@Model.Item.Name</p>");
        }

        return folder;

        void Put(string name, string text)
        {
            var path = Path.Combine(folder, name);
            if (!File.Exists(path) || File.ReadAllText(path) != text)
            {
                File.WriteAllText(path, text);
            }
        }
    }

    private static string Project(bool usesPrebind) => $"""
        <Project Sdk="Microsoft.NET.Sdk.Web">
          <PropertyGroup>
            <RunAnalyzers>false</RunAnalyzers>
            <GenerateDocumentationFile>false</GenerateDocumentationFile>
            <StaticWebAssetsEnabled>false</StaticWebAssetsEnabled>
            <ServerGarbageCollection>false</ServerGarbageCollection>
          </PropertyGroup>
          <ItemGroup>
            <PackageReference Include="Microsoft.EntityFrameworkCore.Sqlite" />
            {(usesPrebind ? "<ProjectReference Include='../../../../Toolkit/Prebind/Prebind.csproj' /><Using Include='Prebind' />" : "")}
          </ItemGroup>
        </Project>
        """;

    /// <summary>With an argument it creates the database. Without, it starts, asks itself for a form and says so.</summary>
    private static string Program(bool usesPrebind, List<int> numbers) => $$"""
        using Microsoft.AspNetCore.DataProtection;
        using Microsoft.AspNetCore.Mvc;
        using Microsoft.AspNetCore.Mvc.RazorPages;
        using Microsoft.EntityFrameworkCore;

        var builder = WebApplication.CreateBuilder();
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddDataProtection().PersistKeysToFileSystem(new("keys"));
        builder.Services.AddDbContext<Db>(options => options.UseSqlite("Data Source=large.db"));
        builder.Services.AddRazorPages(){{(usesPrebind ? ".AddPrebind(options => options.Strict = true)" : "")}};
        var app = builder.Build();
        app.MapRazorPages();
        if (args.Length > 0)
        {
            var db = app.Services.CreateScope().ServiceProvider.GetRequiredService<Db>();
            db.Database.EnsureCreated();
            db.Add(new Item0());
            db.SaveChanges();
        }

        app.Start();
        var page = await new HttpClient().GetStringAsync($"{app.Urls.First()}/Edit0/1");
        Console.WriteLine(page.Contains("__Prebind") ? "sealed" : "plain");

        public class Db(DbContextOptions<Db> options) : DbContext(options)
        {
            {{string.Concat(numbers.Select(n => $"public DbSet<Item{n}> Items{n} => Set<Item{n}>();"))}}
        }

        """;

    private static string Entity(int n) => $$"""
        public class Item{{n}}
        {
            public int Id { get; set; }
            public string Name { get; set; } = "Stored";
            public string? Notes { get; set; }
            public decimal Price { get; set; }
            public DateTime? Due { get; set; }
            public bool IsActive { get; set; }
            public int? ParentId { get; set; }
            public Item{{n / 2}}? Parent { get; set; }
        }

        """;

    private static string Models(bool usesPrebind, int n)
    {
        var item = $"public Item{n} Item {{ get; set; }} = new();";
        var load = $"public async Task OnGetAsync(int id) => Item = await db.Items{n}.FirstAsync(item => item.Id == id);";
        var save = "public async Task<IActionResult> OnPostAsync() => "
            + (usesPrebind ? "await this.TrySaveAsync(db)" : "await db.SaveChangesAsync() > 0") + " ? Redirect(\"/\") : Page();";
        return $$"""
            public class Create{{n}}(Db db) : PageModel { {{(usesPrebind ? "[BindOnto]" : "[BindProperty]")}} {{item}} {{save}} }
            public class Edit{{n}}(Db db) : PageModel { {{(usesPrebind ? "[FromDb, BindOnto]" : load + "[BindProperty]")}} {{item}} {{save}} }
            public class Show{{n}}(Db db) : PageModel { {{(usesPrebind ? "private Db Db => db; [FromDb]" : load)}} {{item}} }

            """;
    }

    private static string Form(string model, string route) => $"""
        @page "{route}"
        @model {model}
        <form method="post">
            <input asp-for="Item.Name"><input asp-for="Item.Notes"><input asp-for="Item.Price">
            <input asp-for="Item.Due"><input asp-for="Item.IsActive">
        </form>
        """;
}
