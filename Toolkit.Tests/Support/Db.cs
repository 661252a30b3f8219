using System.Text.Json;

namespace Toolkit.Tests.Support;

public class Db(DbContextOptions<Db> options) : DbContext(options)
{
    /// <summary>Has a fraction of a millisecond, which no HTML control shows.</summary>
    public static readonly DateTime Moment = new DateTime(2020, 1, 2, 10, 11, 12, DateTimeKind.Utc).AddTicks(3_456_780);

    public DbSet<Person> People => Set<Person>();

    public DbSet<Country> Countries => Set<Country>();

    public DbSet<Tag> Tags => Set<Tag>();

    public DbSet<Order> Orders => Set<Order>();

    public DbSet<Line> Lines => Set<Line>();

    public DbSet<Gadget> Gadgets => Set<Gadget>();

    public DbSet<Audit> Audits => Set<Audit>();

    public DbSet<Account> Accounts => Set<Account>();

    public DbSet<Club> Clubs => Set<Club>();

    public DbSet<Member> Members => Set<Member>();

    public void Seed()
    {
        Country[] countries = [new() { Name = "Chile", Anthem = "Puro" }, new() { Name = "Japan" },
            new() { Name = "Kenya" }, new() { Name = "Atlantis", TenantId = 2 }];
        Tag[] tags = [new() { Name = "a" }, new() { Name = "b" }, new() { Name = "c" },
            new() { Name = "d" }, new() { Name = "foreign", TenantId = 2 }];
        var course = new Course();
        course.Reserve("A1", "Ada");
        course.Reserve("A2", "Bob");
        Line[] lines = [Line("one", 1), Line("two", 2), Line("three", 3)];
        lines[0].Parts = [new() { Name = "bolt" }];
        var topic = new Topic { Name = "openings", OwnerId = 2 };
        object[] rows =
        [
            .. countries, .. tags,
            new Person
            {
                Name = "Ada", Email = "ada@example.test", Notes = "a\nb", Bio = "",
                Salary = 1234.5678m, Age = 36, Born = Moment, Created = Moment, IsActive = true,
                Color = Color.Green, Rights = Rights.Read | Rights.Audit, Language = "de",
                Nicknames = ["x", "y"], Secret = "s3cret", Code = "C1", Badge = "B1", Bonus = 5,
                Address = new() { Street = "Main St", City = "Oslo", Zip = "0150" }, Country = countries[0], Tags = [tags[0], tags[3]],
            },
            new Person { Name = "Bob", Email = "bob@example.test", Created = Moment },
            new Order { Customer = "Ada", Lines = [.. lines] },
            new Order { Customer = "Bob", Lines = [Line("theirs", 1)] },
            new Gadget
            {
                Id = new(7), Price = new(9.9999m, "EUR"), Size = new(3, 4), Settings = new() { ["theme"] = "dark", ["font.size"] = "12" },
                Specs = new() { Model = "M1", Watts = 60,
                    Steps = [new() { Title = "open", Minutes = 1 }, new() { Title = "plug", Minutes = 2, Hints = [new() { Text = "firmly" }] }] },
                Stamps = [new() { Place = "Rome", Ink = 1 }, new() { Place = "Bern", Ink = 2 }],
                Extras = [new() { Label = "case", Weight = 5 }, new() { Label = "cord", Weight = 6 }],
            },
            course,
            new StampedPaper { Title = "T", Body = "B" }, new CheckedPaper { Title = "T", Body = "B" }, new ShadowPaper { Title = "T", Body = "B" },
            new Dog { Name = "Rex", OwnerId = 1 }, new Animal { Name = "Tom", OwnerId = 2 },
            new Account { First = "Mary Ann", Last = "Smith", Cents = 12345, Opened = Moment, Count = 42 },
            new Member { Name = "Meg", Email = "meg@example.test", EmailAgain = "meg@example.test" },
            new Club
            {
                Name = "Chess", Place = new() { Town = "Ulm", Rank = 7 }, Topics = [topic],
                Rooms = [new() { Name = "hall", Rate = 50, Topics = [topic] }],
            },
        ];

        // One at a time, so that the keys count up in this order.
        foreach (var row in rows)
        {
            Add(row);
            SaveChanges();
        }

        Line Line(string text, int quantity) =>
            new()
            {
                Text = text,
                Quantity = quantity,
                Position = quantity,
                Cost = quantity
                + 0.125m,
                Gift = quantity == 2,
                Origin = countries[quantity - 1]
            };
    }

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder.AddPrebindReceipts();
        modelBuilder.Entity<Person>(person =>
        {
            person.HasIndex(p => p.Email).IsUnique();
            person.Property(p => p.Name).HasMaxLength(100);
            person.OwnsOne(p => p.Address);
            person.HasMany(p => p.Tags).WithMany();
        });
        modelBuilder.Entity<Country>().HasQueryFilter(country => country.TenantId == 1);
        modelBuilder.Entity<Tag>().HasQueryFilter(tag => tag.TenantId == 1);
        modelBuilder.Entity<Order>().HasMany(order => order.Lines).WithOne(line => line.Order).OnDelete(DeleteBehavior.Restrict);
        modelBuilder.Entity<Gadget>(gadget =>
        {
            gadget.Property(g => g.Id).HasConversion(id => id.Value, value => new(value));
            gadget.ComplexProperty(g => g.Price);
            gadget.ComplexProperty(g => g.Size);
            gadget.OwnsOne(g => g.Specs, specs => specs.ToJson().OwnsMany(s => s.Steps).OwnsMany(step => step.Hints));
            gadget.OwnsMany(g => g.Stamps, stamps =>
            {
                stamps.Property<int>("Id");
                stamps.HasKey("Id");
            });
            gadget.ComplexCollection(g => g.Extras).ToJson();

            // Without a value comparer, as apps often write it.
            gadget.Property(g => g.Settings).HasConversion(
                settings => JsonSerializer.Serialize(settings, JsonSerializerOptions.Default),
                json => JsonSerializer.Deserialize<Dictionary<string, string>>(json, JsonSerializerOptions.Default)!);
        });
        modelBuilder.Entity<Club>().OwnsOne(club => club.Place);
        modelBuilder.Entity<Club>().HasMany(club => club.Topics).WithMany();
        modelBuilder.Entity<Room>().HasMany(room => room.Topics).WithMany();
        modelBuilder.Entity<Room>().Property(room => room.Exit).IsRequired(false);
        modelBuilder.Entity<Member>().Property(member => member.Motto).IsRequired(false);
        modelBuilder.Entity<Course>();
        modelBuilder.Entity<Seat>().HasKey(seat => new { seat.CourseId, seat.Code });
        modelBuilder.Entity<StampedPaper>(paper => _ = Database.IsNpgsql() ? null : paper.Property(p => p.Version).HasDefaultValue(1u));
        modelBuilder.Entity<CheckedPaper>();
        modelBuilder.Entity<ShadowPaper>().Property<int>("Revision").IsConcurrencyToken();
        modelBuilder.Entity<Animal>(animal =>
        {
            animal.HasDiscriminator(a => a.Kind).HasValue<Animal>("animal").HasValue<Dog>("dog");
            animal.Property(a => a.NameLength).HasComputedColumnSql("length(\"Name\")", stored: true);
            animal.Property(a => a.Legs).HasDefaultValue(4);
            animal.HasOne(a => a.Owner).WithMany().OnDelete(DeleteBehavior.Restrict);
        });
    }
}
