namespace DemoSite.Data;

/// <summary>A row for the before-and-after page to spoil.</summary>
public class ScratchRow
{
    public int Id { get; set; }

    [StringLength(60)]
    public string Name { get; set; } = "Tea kettle";

    public decimal Price { get; set; } = 19.9949m;

    [StringLength(60)]
    public string? Note { get; set; } = "In stock";

    public DateOnly? Created { get; set; }

    [StringLength(20)]
    public string? Role { get; set; }
}
