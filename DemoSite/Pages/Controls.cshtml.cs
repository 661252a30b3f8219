namespace DemoSite.Pages;

public class ControlsModel(DemoDb db) : PageModel
{
    [BindOnto]
    public Specimen Specimen { get; set; } = default!;

    [Preload]
    public Task<Specimen> LoadSpecimen() => db.Specimens.SingleAsync();

    public async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.Flash(Notice.Saved("the specimen", changes));
        return RedirectToPage();
    }
}
