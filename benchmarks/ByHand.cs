using System.Globalization;

namespace Benchmarks;

/// <summary>The floor: parsing and checking written out for these two forms, with no seal and no messages.</summary>
public static class ByHand
{
    public static void Bind(IFormCollection form, Customer customer)
    {
        customer.FirstName = Text(form["Input.FirstName"]);
        customer.LastName = Text(form["Input.LastName"]);
        customer.Email = Text(form["Input.Email"]);
        customer.Phone = Text(form["Input.Phone"]);
        customer.Street = Text(form["Input.Street"]);
        customer.City = Text(form["Input.City"]);
        customer.PostalCode = Text(form["Input.PostalCode"]);
        customer.Company = Text(form["Input.Company"]);
        customer.JobTitle = Text(form["Input.JobTitle"]);
        customer.Notes = Text(form["Input.Notes"]);
        customer.Age = Whole(form["Input.Age"], 1000);
        customer.Children = Whole(form["Input.Children"], 1000);
        customer.Floor = Whole(form["Input.Floor"], 1000);
        customer.Rating = Whole(form["Input.Rating"], 1000);
        customer.Salary = Amount(form["Input.Salary"]);
        customer.Discount = Amount(form["Input.Discount"]);
        customer.Balance = Amount(form["Input.Balance"]);
        customer.Born = DateTime.Parse(form["Input.Born"]!, CultureInfo.InvariantCulture);
        customer.Joined = DateTime.Parse(form["Input.Joined"]!, CultureInfo.InvariantCulture);
        customer.IsActive = bool.Parse(form["Input.IsActive"][0]!);
    }

    public static void Bind(IFormCollection form, Order order)
    {
        for (var i = 0; i < order.Lines.Count; i++)
        {
            var (line, prefix) = (order.Lines[i], $"Input.Lines[{i}].");
            line.Product = Text(form[prefix + "Product"]);
            line.Note = Text(form[prefix + "Note"]);
            line.Quantity = Whole(form[prefix + "Quantity"], 1000);
            line.Discount = Whole(form[prefix + "Discount"], 100);
            line.Price = Amount(form[prefix + "Price"]);
        }
    }

    private static string Text(string? text) => text is { Length: > 0 and <= 100 } ? text : throw new FormatException();

    private static int Whole(string? text, int max) =>
        int.Parse(text!, CultureInfo.InvariantCulture) is >= 0 and var value && value <= max ? value : throw new FormatException();

    private static decimal Amount(string? text) =>
        decimal.Parse(text!, CultureInfo.InvariantCulture) is >= 0 and <= 1_000_000 and var value ? value : throw new FormatException();
}
