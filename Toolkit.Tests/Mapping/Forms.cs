namespace Toolkit.Tests.Mapping;

public class PersonForm
{
    public int Id { get; set; }

    [StringLength(10)]
    public string Name { get; set; } = "";

    public string? Email { get; set; }

    public int? Age { get; set; }

    public decimal Salary { get; set; }

    public string? Secret { get; set; }

    public int Bonus { get; set; }

    public int Logins { get; set; }

    public string? AddressCity { get; set; }

    public CountryForm? Country { get; set; }

    public int? CountryId { get; set; }

    public List<int> TagIds { get; set; } = [];

    [FormOnly, Compare(nameof(Email))]
    public string? EmailAgain { get; set; }
}

public record CountryForm(string Name);

public class LinkingForm
{
    public KeyedCountry? Country { get; set; }
}

public class KeyedCountry
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}

public record AccountForm(string First, int? Count, DateTime Opened);

public class OrderForm
{
    public string Customer { get; set; } = "";

    public List<LineForm> Lines { get; set; } = [];
}

public class LineForm
{
    public string Text { get; set; } = "";

    [Range(1, 9)]
    public int Quantity { get; set; }
}

public class PaperForm
{
    public string Title { get; set; } = "";

    public int Revision { get; set; }
}

/// <summary>Shows cents as whole euros, a time as its date, and two names as one.</summary>
public class LossyForm
{
    public string FullName { get; set; } = "";

    public int Euros { get; set; }

    public DateOnly Day { get; set; }

    public int Count { get; set; }
}

public class Mapped<TEntity, TForm> : SavingPage
{
    [FromDb(CreateIfNoKey = true)]
    public TEntity Entity { get; set; } = default!;

    [BindOnto(MapTo = nameof(Entity))]
    public TForm Input { get; set; } = default!;
}
