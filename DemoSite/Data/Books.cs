namespace DemoSite.Data;

public class Book
{
    public int Id { get; set; }

    public string Title { get; set; } = "";

    public int PriceInCents { get; set; }

    public int? Pages { get; set; }

    public int CopiesSold { get; set; }

    public int PublisherId { get; set; }

    public Publisher? Publisher { get; set; }
}

public class Publisher
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}
