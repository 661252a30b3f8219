namespace DemoSite.Pages.People;

public class DeleteModel(DemoDb db) : PageModel
{
    // Without [BindOnto], no post can change it.
    [FromDb]
    public Person Person { get; set; } = default!;

    public async Task<IActionResult> OnPostAsync()
    {
        db.Remove(Person);
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.Flash(new Notice($"Deleted {Person.Name}.", []));
        return RedirectToPage("Index");
    }
}
