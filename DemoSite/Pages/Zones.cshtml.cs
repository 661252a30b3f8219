namespace DemoSite.Pages;

// Nothing here converts a time. Program.cs sets `options.TimeZone = UserZones.Of`.
public class ZonesModel(DemoDb db) : PageModel
{
    [BindOnto]
    public Specimen Specimen { get; set; } = default!;

    [Preload]
    public Task<Specimen> LoadSpecimen() => db.Specimens.SingleAsync();

    public async Task<IActionResult> OnPostAsync(string? zone, ChangeSet changes)
    {
        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.Flash(Notice.Saved("the meeting", changes));
        return RedirectToPage(new { zone });
    }
}
