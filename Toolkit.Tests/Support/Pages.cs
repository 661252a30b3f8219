namespace Toolkit.Tests.Support;

/// <summary>A page whose POST handler saves and redirects, as nearly every edit page does.</summary>
public abstract class SavingPage : PageModel
{
    protected Db Db => HttpContext.RequestServices.GetRequiredService<Db>();

    protected Probe Probe => HttpContext.RequestServices.GetRequiredService<Probe>();

    public virtual async Task<IActionResult> OnPostAsync(ChangeSet changes)
    {
        Probe.Changes = changes;
        Probe.InHandler?.Invoke(this);
        return await this.TrySaveAsync(Db) ? Redirect("/Done") : Page();
    }
}

public class EditPerson : SavingPage
{
    [FromDb(CreateIfNoKey = true), BindOnto]
    public Person Person { get; set; } = default!;
}

public class EditOrder : SavingPage
{
    [FromDb(CreateIfNoKey = true, Include = ["Lines"]), BindOnto]
    public Order Order { get; set; } = default!;

    /// <summary>A database returns rows in no particular order.</summary>
    [Preload]
    public static void Sort([FromModel] Order order) => order.Lines.Sort((a, b) => a.Id.CompareTo(b.Id));
}

public class EditGadget : SavingPage
{
    [FromDb, BindOnto]
    public Gadget Gadget { get; set; } = default!;
}

/// <summary>Answers without a form, so that the page stays as it is.</summary>
public class AutosavePerson : EditPerson
{
    public override async Task<IActionResult> OnPostAsync(ChangeSet changes) =>
        await this.TrySaveAsync(Db) ? new NoContentResult() : new JsonResult(new SerializableError(ModelState));
}

public class AutosaveOrder : EditOrder
{
    public override async Task<IActionResult> OnPostAsync(ChangeSet changes) =>
        await this.TrySaveAsync(Db) ? new NoContentResult() : new JsonResult(new SerializableError(ModelState));
}
