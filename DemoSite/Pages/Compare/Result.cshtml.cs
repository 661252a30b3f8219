namespace DemoSite.Pages.Compare;

public class ResultModel : PageModel
{
    [FromDb]
    public ScratchRow Stock { get; set; } = default!;

    [FromDb]
    public ScratchRow Safe { get; set; } = default!;
}
