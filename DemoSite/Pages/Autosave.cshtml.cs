namespace DemoSite.Pages;

public class AutosaveModel(DemoDb db) : PageModel
{
    [FromDb(Include = ["Country"]), BindOnto]
    public Person Person { get; set; } = default!;

    public List<Country> Countries { get; set; } = [];

    [BeforeRender]
    public Task<List<Country>> LoadCountries() =>
        db.Countries.OrderBy(country => country.Name).ToListAsync();

    // The reply holds no form, so the page goes on with its first seal.
    public async Task<IActionResult> OnPostAsync() =>
        await this.TrySaveAsync(db)
            ? new NoContentResult()
            : BadRequest(new ValidationProblemDetails(ModelState));
}
