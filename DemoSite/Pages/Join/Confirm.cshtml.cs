namespace DemoSite.Pages.Join;

#region wizard-end
public class ConfirmModel(DemoDb db) : PageModel
{
    [KeepInSession(PerTab = true), BindOnto]
    public Person Applicant { get; set; } = default!;

    public async Task<IActionResult> OnPostAsync()
    {
        // A step validates its own fields, and a visitor can skip a step.
        if (Applicant.Name.Length == 0)
        {
            ModelState.AddModelError("", "Please fill in the first step.");
        }

        if (!await this.TrySaveAsync(db))
        {
            return Page();
        }

        this.EndSession(nameof(Applicant));
        this.Flash(new Notice("Welcome! You are on the list.", []));
        return RedirectToPage("/People/Details", new { Applicant.Id });
    }
}
#endregion
