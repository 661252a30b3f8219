namespace DemoSite.Pages.Books;

public class GridModel(DemoDb db) : PageModel
{
    #region grid
    [BindOnto]
    public List<Book> Books { get; set; } = [];

    [Preload]
    public Task<List<Book>> LoadBooks() =>
        db.Books.OrderBy(book => book.Id).ToListAsync();
    #endregion

    [BeforeRender]
    public async Task<SelectList> LoadPublishers() =>
        new(await db.Publishers.ToListAsync(), "Id", "Name");

    public async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.Flash(Notice.Saved("the books", changes));
        return RedirectToPage();
    }
}
