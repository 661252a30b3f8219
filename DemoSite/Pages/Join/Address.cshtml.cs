namespace DemoSite.Pages.Join;

public class AddressModel : PageModel
{
    // The same name as in the first step, and so the same draft.
    [KeepInSession(PerTab = true), BindOnto]
    public Person Applicant { get; set; } = default!;

    public IActionResult OnPost() =>
        ModelState.IsValid ? RedirectToPage("Confirm") : Page();
}
