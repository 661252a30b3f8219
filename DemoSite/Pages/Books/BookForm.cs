using AutoMapper;

namespace DemoSite.Pages.Books;

public class BookForm
{
    [StringLength(100)]
    public string Title { get; set; } = "";

    [Display(Name = "Price in euros"), Range(0.0, 10_000.0)]
    public decimal Price { get; set; }

    [Range(1, 5000)]
    public int? Pages { get; set; }

    [Display(Name = "Publisher's name"), StringLength(100)]
    public string PublisherName { get; set; } = "";

    public int CopiesSold { get; set; }
}

#region profile
public class BookProfile : Profile
{
    public BookProfile() => CreateMap<Book, BookForm>()
        .ForMember(form => form.Price, map => map.MapFrom(book => book.PriceInCents / 100m))
        .ReverseMap()
        .ForMember(book => book.PriceInCents, map => map.MapFrom(form => Math.Round(form.Price * 100)));
}
#endregion
