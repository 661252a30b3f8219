using System.ComponentModel.DataAnnotations.Schema;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Toolkit.Tests.Support;

public class Club
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public Place? Place { get; set; }

    public virtual List<Room> Rooms { get; set; } = [];

    public virtual List<Topic> Topics { get; set; } = [];
}

public class Place
{
    public string Town { get; set; } = "";

    [BindPolicy("admin")]
    public int Rank { get; set; }
}

public class Room
{
    public int Id { get; set; }

    public int ClubId { get; set; }

    [RegularExpression("[a-z]+")]
    public string Name { get; set; } = "";

    [Required, ValidateOnly(Handlers = ["PostPublish", "PatchPublish"])]
    public string? Exit { get; set; }

    [BindPolicy("admin")]
    public int Rate { get; set; }

    public virtual List<Topic> Topics { get; set; } = [];
}

public class Topic
{
    public int Id { get; set; }

    public string Name { get; set; } = "";

    public int OwnerId { get; set; }

    public virtual Person? Owner { get; set; }
}

public class Member
{
    public int Id { get; set; }

    [StringLength(10)]
    public string? Name { get; set; }

    [Required]
    public string? Email { get; set; }

    [Compare(nameof(Email))]
    public string? EmailAgain { get; set; }

    [Required, ValidateOnly(Handlers = ["PostPublish", "PatchPublish"])]
    public string? Motto { get; set; }

    [BindRequired]
    public Color? Shirt { get; set; }

    [NotMapped, AllowedValues(true)]
    public bool Terms { get; set; }
}
