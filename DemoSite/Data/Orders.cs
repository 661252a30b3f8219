namespace DemoSite.Data;

public class Order
{
    public int Id { get; set; }

    [StringLength(60)]
    public string Customer { get; set; } = "";

    [Display(Name = "Delivery note"), StringLength(200)]
    public string? Note { get; set; }

    public List<OrderLine> Lines { get; set; } = [];

    public List<Tag> Tags { get; set; } = [];
}

public class OrderLine
{
    public int Id { get; set; }

    public int OrderId { get; set; }

    [Display(Name = "Product"), Required]
    public int? ProductId { get; set; }

    public Product? Product { get; set; }

    [Range(1, 999)]
    public int Quantity { get; set; } = 1;

    public int Position { get; set; }

    /// <summary>Set by the warehouse. No form carries it.</summary>
    public string? Batch { get; set; }
}

public class Product
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

public class Tag
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}
