namespace DemoSite.Pages.Join;

#region wizard-step
public class NameModel : PageModel
{
    [KeepInSession(PerTab = true), BindOnto]
    public Person Applicant { get; set; } = default!;

    public IActionResult OnPost() =>
        ModelState.IsValid ? RedirectToPage("Address") : Page();
}
#endregion
