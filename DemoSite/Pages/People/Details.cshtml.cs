namespace DemoSite.Pages.People;

public class DetailsModel(DemoDb db) : PageModel
{
    [FromDb(Include = ["Country"]), BindOnto]
    public Person Person { get; set; } = default!;

    public Notice? Saved { get; private set; }

    // The reply is the form again, with a seal that starts from what is stored now.
    public async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        Saved = await this.TrySaveAsync(db) ? Notice.Saved(Person.Name, changes) : null;
        return Request.Form.ContainsKey("__PrebindOnly") ? Partial("_Inline", this) : Page();
    }
}
