namespace Toolkit.Tests.Binding;

/// <summary>Rows that no database holds are validated even where the post leaves them be, whatever kind of rule they break.</summary>
public class UntouchedRowTests
{
    public class Plain
    {
        public int Id { get; set; }

        [Range(1, 9)]
        public decimal Amount { get; set; } = 1;

        [Required]
        public string Text { get; set; } = "x";
    }

    public class Derived : Plain, IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) => [new("No", [nameof(Text)])];
    }

    public class Sheet
    {
        public List<Plain> Rows { get; set; } = [];
    }

    public class EditSheet : PageModel
    {
        [BindOnto]
        public Sheet Sheet { get; set; } = default!;

        [Preload]
        public static Sheet LoadSheet(string kind) => new()
        {
            Rows = [new Plain { Id = 1 }, kind switch
            {
                "range" => new Plain { Id = 2, Amount = 0 },
                "overflow" => new Plain { Id = 2, Amount = decimal.MaxValue },
                "blank" => new Plain { Id = 2, Text = "" },
                "derived" => new Derived { Id = 2 },
                _ => new Plain { Id = 2 },
            }],
        };

        public IActionResult OnPost() => ModelState.IsValid ? Redirect("/Done") : Page();
    }

    [Theory]
    [InlineData("range", "Sheet.Rows[1].Amount")]
    [InlineData("overflow", "Sheet.Rows[1].Amount")]
    [InlineData("blank", "Sheet.Rows[1].Text")]
    [InlineData("derived", "Sheet.Rows[1].Text")]
    [InlineData("valid", null)]
    public async Task Untouched_row_has_its_errors(string kind, string? key)
    {
        await using var site = Site.Of<EditSheet>((page, _) => $"{TestPages.Each(page.Sheet.Rows, (row, i) =>
            $"<input name='Sheet.Rows[{i}].Amount' value='{row.Amount}'><input name='Sheet.Rows[{i}].Text' value='{row.Text}'>")}");

        var reply = await (await site.OpenAsync($"/Edit?kind={kind}")).Set("Sheet.Rows[0].Text", "y").SubmitAsync();

        Assert.Equal((key, key is null), (reply.ErrorKeys.SingleOrDefault(), reply.Status == HttpStatusCode.Redirect));
    }
}
