namespace DemoSite.Data;

/// <summary>The made-up rows that a new database starts with.</summary>
public static class SampleData
{
    public static DbContextOptionsBuilder UseSampleData(this DbContextOptionsBuilder options) =>
        options.UseAsyncSeeding(async (db, _, cancellation) =>
    {
        if (!await db.Set<Country>().AnyAsync(cancellation))
        {
            db.AddRange([.. People(), .. Owners(), .. Orders(), .. Books(), new Specimen()]);
            await db.SaveChangesAsync(cancellation);
        }
    });

    private static IEnumerable<object> People()
    {
        string[] first = ["Alma", "Bruno", "Chiyo", "Dara", "Emeka", "Freya", "Goran", "Hana"];
        string[] last = ["Quillfeather", "Marrowby", "Tindlewood"];
        string[] jobs = ["Cartographer", "Beekeeper", "Typesetter", "Glassblower", "Archivist"];
        (Country Country, string City)[] places =
            [(new() { Name = "Chile" }, "Valdivia"), (new() { Name = "Japan" }, "Sendai"), (new() { Name = "Kenya" }, "Kisumu"),
                (new() { Name = "Norway" }, "Tromsø"), (new() { Name = "Portugal" }, "Évora")];
        return last.SelectMany(family => first.Select(given => (given, family))).Select((name, i) => new Person
        {
            Name = $"{name.given} {name.family}",
            Email = $"{name.given}.{name.family}@example.test".ToLowerInvariant(),
            JobTitle = jobs[i * 3 % jobs.Length],
            Born = new DateOnly(1970, 1, 1).AddDays(i * 457),
            Newsletter = i % 2 == 0,
            Address = new() { Street = $"{i + 3} Lantern Lane", City = places[i % places.Length].City, PostalCode = $"{1000 + (i * 37)}" },
            Country = places[i % places.Length].Country,
            Created = new DateTime(2024, 1, 15, 9, 30, 0, DateTimeKind.Utc).AddDays(i * 11),
            Role = i % 8 == 0 ? "Admin" : "Member",
        });
    }

    private static Owner[] Owners() =>
    [
        new() { Name = "Ines Varga", Pets = [new() { Name = "Pickle", Species = Species.Cat, Weight = 4.125m },
            new() { Name = "Bramble", Species = Species.Rabbit, Weight = 1.8m }] },
        new() { Name = "Jonas Okoro", Pets = [new() { Name = "Admiral", Species = Species.Tortoise, Weight = 2.35m }] },
    ];

    private static object[] Orders()
    {
        Product[] products = [new() { Name = "Brass compass" }, new() { Name = "Field notebook" },
            new() { Name = "Ink, blue-black" }, new() { Name = "Map case" }];
        Tag[] tags = [new() { Name = "Express" }, new() { Name = "Fragile" }, new() { Name = "Gift" }];
        return
        [
            .. products, .. tags,
            new Order { Customer = "Harbour Survey Club", Tags = [tags[1]], Lines = [Line(0, 2), Line(1, 12), Line(2, 4)] },
            new Order { Customer = "Lantern Lane School", Lines = [Line(3, 30)] },
        ];

        OrderLine Line(int product, int quantity) =>
            new() { Product = products[product], Quantity = quantity, Position = product, Batch = $"B-{410 + product}" };
    }

    private static Book[] Books()
    {
        Publisher[] publishers = [new() { Name = "Wren & Thistle" }, new() { Name = "Low Tide Press" }];
        return
        [
            new() { Title = "A Grammar of Fog", PriceInCents = 1899, Pages = 312, CopiesSold = 4210, Publisher = publishers[0] },
            new() { Title = "Ninety Small Bridges", PriceInCents = 2450, Pages = 188, CopiesSold = 960, Publisher = publishers[1] },
        ];
    }
}
