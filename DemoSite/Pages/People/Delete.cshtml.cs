namespace DemoSite.Pages.People;

public class DeleteModel(DemoDb db) : PageModel
{
    #region delete
    // The form has no fields, so it seals the row's version alone.
    [FromDb, BindOnto]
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
    #endregion
}
