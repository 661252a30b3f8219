namespace DemoSite.Data;

public enum Species
{
    Cat,
    Dog,
    Rabbit,
    Tortoise,
}

public class Owner
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public List<Pet> Pets { get; set; } = [];
}

public class Pet
{
    public int Id { get; set; }

    public int OwnerId { get; set; }

    [StringLength(40)]
    public string Name { get; set; } = "";

    public Species Species { get; set; }

    [Display(Name = "Weight in kg"), Range(0.01, 150)]
    public decimal? Weight { get; set; }
}
