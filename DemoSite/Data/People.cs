namespace DemoSite.Data;

public class Person
{
    public int Id { get; set; }

    [StringLength(60)]
    public string Name { get; set; } = "";

    [EmailAddress, StringLength(100)]
    public string Email { get; set; } = "";

    [Display(Name = "Job title"), StringLength(60)]
    public string? JobTitle { get; set; }

    [Display(Name = "Date of birth")]
    public DateOnly? Born { get; set; }

    [Display(Name = "Gets the newsletter")]
    public bool Newsletter { get; set; }

    [StringLength(500)]
    public string? Notes { get; set; }

    public Address? Address { get; set; }

    [Display(Name = "Country")]
    public int? CountryId { get; set; }

    public Country? Country { get; set; }

    public DateTime Created { get; set; } = DateTime.UtcNow;

    public string Role { get; set; } = "Member";
}

public class Address
{
    [StringLength(80)]
    public string? Street { get; set; }

    [StringLength(60)]
    public string City { get; set; } = "";

    [Display(Name = "Postal code"), StringLength(12)]
    public string? PostalCode { get; set; }
}

public class Country
{
    public int Id { get; set; }

    public string Name { get; set; } = "";
}
