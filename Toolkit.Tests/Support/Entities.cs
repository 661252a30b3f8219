using System.ComponentModel;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Toolkit.Tests.Support;

public enum Color
{
    Red,
    Green,
    Blue,
}

[Flags]
public enum Rights
{
    None = 0,
    Read = 1,
    Write = 2,
    Audit = 4,
}

public class Person
{
    public int Id { get; set; }

    [StringLength(20)]
    public string Name { get; set; } = "";

    public string? Email { get; set; }

    [StringLength(12)]
    public string? Notes { get; set; }

    public string? Bio { get; set; }

    public decimal Salary { get; set; }

    [Range(0, 150)]
    public int? Age { get; set; }

    public DateTime? Born { get; set; }

    public DateTime Created { get; set; }

    public string Role { get; set; } = "user";

    public bool IsActive { get; set; }

    public Color Color { get; set; }

    public Rights Rights { get; set; }

    public string? Language { get; set; }

    public List<string> Nicknames { get; set; } = [];

    [BindNever]
    public string? Secret { get; set; }

    [Editable(false)]
    public string? Code { get; set; }

    [ReadOnly(true)]
    public string? Badge { get; set; }

    [BindPolicy("admin")]
    public int Bonus { get; set; }

    public int Logins { get; private set; }

    public Address? Address { get; set; }

    public int? CountryId { get; set; }

    public virtual Country? Country { get; set; }

    public virtual List<Tag> Tags { get; set; } = [];
}

public class Address
{
    public string? Street { get; set; }

    [Required]
    public string City { get; set; } = "";

    [ModelBinder(Name = "z")]
    public string? Zip { get; set; }
}

public class Country
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public string? Anthem { get; set; }

    public int TenantId { get; set; } = 1;
}

public class Tag
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public int TenantId { get; set; } = 1;
}

public class Order
{
    public int Id { get; set; }

    [StringLength(20)]
    public string Customer { get; set; } = "";

    public virtual List<Line> Lines { get; set; } = [];
}

public class Line
{
    public int Id { get; set; }

    public int OrderId { get; set; }

    public virtual Order? Order { get; set; }

    public string Text { get; set; } = "";

    [Range(1, 99)]
    public int Quantity { get; set; } = 1;

    public bool Gift { get; set; }

    public int Position { get; set; }

    public decimal Cost { get; set; }

    public int? OriginId { get; set; }

    public virtual Country? Origin { get; set; }

    public virtual List<Part> Parts { get; set; } = [];
}

public class Part
{
    public Guid Id { get; set; } = Guid.NewGuid();

    public int LineId { get; set; }

    public string Name { get; set; } = "";
}

public readonly record struct Money(decimal Amount, string Currency);

public record Size([Range(1, 500)] int Width, int Height);

public class Specs
{
    public string? Model { get; set; }

    public int Watts { get; set; }

    public List<Stage> Steps { get; set; } = [];
}

public class Stage
{
    public string Title { get; set; } = "";

    public int Minutes { get; set; }

    public List<Hint> Hints { get; set; } = [];
}

public class Hint
{
    public string Text { get; set; } = "";
}

public class Stamp
{
    public string Place { get; set; } = "";

    public int Ink { get; set; }
}

public class Extra
{
    public string Label { get; set; } = "";

    public int Weight { get; set; }
}

public readonly record struct GadgetId(int Value);

public class Gadget
{
    public GadgetId Id { get; set; }

    public Money Price { get; set; }

    public Size Size { get; set; } = new(1, 1);

    public Specs Specs { get; set; } = new();

    public List<Stamp> Stamps { get; set; } = [];

    public List<Extra> Extras { get; set; } = [];

    public Dictionary<string, string> Settings { get; set; } = [];
}

public class Course
{
    private readonly List<Seat> _seats = [];

    public int Id { get; set; }

    public virtual IReadOnlyCollection<Seat> Seats => _seats.AsReadOnly();

    public void Reserve(string code, string holder) => _seats.Add(new() { Code = code, Holder = holder });
}

public class Seat
{
    public int CourseId { get; set; }

    public string Code { get; set; } = "";

    public string Holder { get; set; } = "";
}

public abstract class Paper
{
    public int Id { get; set; }

    public string Title { get; set; } = "";

    public string Body { get; set; } = "";

    public string Shelf { get; set; } = "";
}

/// <summary>Has a <c>[Timestamp]</c>: <c>xmin</c> on PostgreSQL, and on SQLite a column that nothing changes.</summary>
public class StampedPaper : Paper
{
    [Timestamp]
    public uint Version { get; set; }
}

public class CheckedPaper : Paper
{
    [ConcurrencyCheck]
    public int Revision { get; set; }
}

public class ShadowPaper : Paper;

public class Animal
{
    public int Id { get; set; }

    public string Kind { get; set; } = null!;

    public string Name { get; set; } = "";

    public int NameLength { get; set; }

    public int Legs { get; set; } = 4;

    public int OwnerId { get; set; }

    public virtual Person? Owner { get; set; }
}

public class Dog : Animal;

public class Audit
{
    public int Id { get; set; }

    public string Text { get; set; } = "";
}

public class Account
{
    public int Id { get; set; }

    public string First { get; set; } = "";

    public string Last { get; set; } = "";

    public long Cents { get; set; }

    public DateTime Opened { get; set; }

    public int Count { get; set; }

    public string Status { get; private set; } = "open";

    public void Close() => Status = "closed";
}
