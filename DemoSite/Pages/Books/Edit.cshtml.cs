namespace DemoSite.Pages.Books;

public class EditModel(DemoDb db) : PageModel
{
    #region map-to
    [FromDb(CreateIfNoKey = true)]
    public Book Book { get; set; } = default!;

    [BindOnto(MapTo = nameof(Book))]
    public BookForm Input { get; set; } = default!;
    #endregion

    public async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.Flash(Notice.Saved(Book.Title, changes));
        return RedirectToPage("Index");
    }
}
