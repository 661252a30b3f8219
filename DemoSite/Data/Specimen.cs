namespace DemoSite.Data;

/// <summary>A value for every kind of control, each one that a browser rewrites or that its control cannot show exactly.</summary>
public class Specimen
{
    private static readonly DateTime Moment = new DateTime(2026, 3, 14, 10, 11, 0, DateTimeKind.Utc).AddTicks(1230);

    public int Id { get; set; }

    public string? Text { get; set; } = "two\nlines";

    public string? Search { get; set; } = "";

    public string? Tel { get; set; }

    public string? Url { get; set; } = " https://example.test/a ";

    public string? Email { get; set; } = " ada@bücher.example ";

    public string? Password { get; set; } = "not shown";

    public string? Hidden { get; set; } = "a\rb";

    public string? Color { get; set; }

    public decimal Price { get; set; } = 1234.5678m;

    public double Number { get; set; } = 0.1 + 0.2;

    public string? NotANumber { get; set; } = "n/a";

    public int Range { get; set; } = 250;

    public DateTime Date { get; set; } = Moment;

    public DateTime DateAndTime { get; set; } = Moment;

    public DateTime Month { get; set; } = Moment;

    public DateTime Week { get; set; } = Moment;

    public TimeOnly Time { get; set; } = TimeOnly.FromDateTime(Moment);

    public bool Checkbox { get; set; } = true;

    public Species Radio { get; set; } = Species.Dog;

    public string? Select { get; set; } = "discontinued";

    public List<string> MultiSelect { get; set; } = ["unlisted", "red"];

    [System.ComponentModel.DataAnnotations.Schema.NotMapped]
    public IFormFile? File { get; set; }

    public string? TextArea { get; set; } = "\nstarts with a break\r\nand mixes them\n";
}
