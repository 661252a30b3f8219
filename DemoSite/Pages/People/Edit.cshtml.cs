namespace DemoSite.Pages.People;

public class EditModel(DemoDb db) : PageModel
{
    [FromDb(CreateIfNoKey = true), BindOnto(Except = ["Created", "Role"])]
    public Person Person { get; set; } = default!;

    public List<Country> Countries { get; set; } = [];

    [BeforeRender]
    public Task<List<Country>> LoadCountries() =>
        db.Countries.OrderBy(country => country.Name).ToListAsync();

    public async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.Flash(Notice.Saved(Person.Name, changes));
        return RedirectToPage("Index");
    }
}
