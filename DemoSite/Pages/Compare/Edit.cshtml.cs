namespace DemoSite.Pages.Compare;

public class EditModel(DemoDb db) : PageModel
{
    // Before: the post becomes a new object, which replaces the row.
    #region before
    [BindProperty]
    public ScratchRow Stock { get; set; } = default!;
    #endregion

    // After: the post is a patch on the loaded row.
    #region after
    [FromDb, BindOnto]
    public ScratchRow Safe { get; set; } = default!;
    #endregion

    public async Task<IActionResult> OnGetAsync(int stockId)
    {
        if (await db.ScratchRows.FindAsync(stockId) is not { } stock)
        {
            return NotFound();
        }

        Stock = stock;
        Stock.Name = Safe.Name = "Copper kettle";
        return Page();
    }

    public async Task<IActionResult> OnPostAsync(int stockId)
    {
        if (stockId == Safe.Id || stockId <= 0)
        {
            return NotFound();
        }

        // A colleague changes the note while the form is open.
        await db.ScratchRows.Where(row => row.Id == stockId || row.Id == Safe.Id)
            .ExecuteUpdateAsync(set => set.SetProperty(row => row.Note, "Sold out"));

        Stock.Id = stockId;
#pragma warning disable PB0006 // This is the pattern that the analyzer advises against.
        db.Attach(Stock).State = EntityState.Modified;
#pragma warning restore PB0006

        return await this.TrySaveAsync(db)
            ? RedirectToPage("Result", new { stockId, safeId = Safe.Id })
            : Page();
    }
}
