namespace Toolkit.Tests.Saving;

/// <summary>Columns with defaults, shared columns, complex types, views and odd keys.</summary>
public class MappingTests
{
    public class Ticket
    {
        public int Id { get; set; }

        public string? State { get; set; }

        public int Priority { get; set; }

        public DateTime Opened { get; set; }
    }

    [Fact]
    public async Task Column_with_an_insert_default_is_edited_and_a_new_rows_zero_is_stored()
    {
        var setup = new DepotSetup<Ticket>
        {
            Map = model => model.Entity<Ticket>(ticket =>
            {
                ticket.Property(t => t.State).HasMaxLength(9).HasDefaultValueSql("'new'");
                ticket.Property(t => t.Priority).HasDefaultValue(5);
                ticket.Property(t => t.Opened).HasDefaultValueSql("CURRENT_TIMESTAMP");
            }),
        };
        await using var site = Depots.Start(setup, t => $"<input name='State' value='{t.State}'><input name='Priority' value='{t.Priority}'>", new Ticket());

        await (await site.OpenAsync()).Set("State", "done").SaveAsync();
        await (await site.OpenAsync("/Edit")).Set("Priority", "0").SaveAsync();

        Assert.Equal([("done", 5), ("new", 0)], site.All<Ticket>().OrderBy(t => t.Id).Select(t => (t.State, t.Priority)));
        Assert.All(site.All<Ticket>(), ticket => Assert.NotEqual(default, ticket.Opened));
    }

    public abstract class Vehicle
    {
        public int Id { get; set; }
    }

    public class Car : Vehicle
    {
        public string? Plate { get; set; }
    }

    public class Truck : Vehicle
    {
        public string? Plate { get; set; }
    }

    [Fact]
    public async Task Column_that_two_siblings_share_is_written()
    {
        var setup = new DepotSetup<Car>
        {
            Map = model =>
            {
                model.Entity<Vehicle>();
                model.Entity<Car>().Property(car => car.Plate).HasColumnName("Plate");
                model.Entity<Truck>().Property(truck => truck.Plate).HasColumnName("Plate");
            },
        };
        await using var site = Depots.Start(setup, car => $"<input name='Plate' value='{car.Plate}'>", new Car { Plate = "A" });

        await (await site.OpenAsync()).Set("Plate", "B").SaveAsync();

        Assert.Equal("B", site.All<Car>()[0].Plate);
    }

    public class Lamp
    {
        public int Id { get; set; }

        public Bulb Bulb { get; set; } = new();

        public Shade? Shade { get; set; }
    }

    public class Bulb
    {
        public string? Socket { get; set; }

        public int Watts { get; set; }
    }

    public class Shade
    {
        public int Width { get; set; }

        public string? Cloth { get; set; }
    }

    [Theory]
    [InlineData("Bulb.Watts", false)]
    [InlineData("Shade.Width", false)]
    [InlineData("Bulb.Watts", true)]
    [InlineData("Shade.Width", true)]
    public async Task Complex_types_in_JSON_or_null_are_saved_and_still_checked(string field, bool othersChangeIt)
    {
        var setup = new DepotSetup<Lamp>
        {
            Map = model => model.Entity<Lamp>().ComplexProperty(l => l.Bulb, bulb => bulb.ToJson()).ComplexProperty(l => l.Shade),
        };
        await using var site = Depots.Start(setup, _ => $"<input name='{field}'>", new Lamp { Bulb = new() { Socket = "E27", Watts = 9 } });
        site.Probe.InHandler = !othersChangeIt ? null : _ => site.In<Lamp>(db =>
        {
            var lamp = db.Set<Lamp>().Single();
            (lamp.Bulb.Watts, lamp.Shade) = (7, new() { Width = 7 });
        });

        await (await site.OpenAsync()).Set(field, "40").SubmitAsync();

        var stored = site.All<Lamp>()[0];
        Assert.Equal(othersChangeIt ? 7 : 40, field == "Bulb.Watts" ? stored.Bulb.Watts : stored.Shade?.Width);
    }

    public class Chain
    {
        public int Id { get; set; }

        public Bulb? Spare { get; set; }

        public List<Link> Links { get; set; } = [];
    }

    public class Link
    {
        public Bulb Bulb { get; set; } = new();
    }

    [Theory]
    [InlineData("Spare.Watts", false)]
    [InlineData("Spare.Watts", true)]
    [InlineData("Links[1].Bulb.Watts", false)]
    [InlineData("Links[1].Bulb.Watts", true)]
    public async Task Optional_and_nested_JSON_objects_are_saved_and_still_checked(string field, bool othersChangeIt)
    {
        var setup = new DepotSetup<Chain>
        {
            Map = model => model.Entity<Chain>().ComplexProperty(c => c.Spare, spare => spare.ToJson())
                .ComplexCollection(c => c.Links, links => links.ToJson().ComplexProperty(link => link.Bulb)),
        };
        var chain = new Chain { Links = [new() { Bulb = new() { Watts = 1 } }, new() { Bulb = new() { Watts = 2 } }] };
        await using var site = Depots.Start(setup, _ => $"<input name='{field}'>", chain);
        site.Probe.InHandler = !othersChangeIt ? null : _ => site.In<Chain>(db =>
        {
            var theirs = db.Set<Chain>().Single();
            (theirs.Links[1].Bulb.Watts, theirs.Spare) = (7, new() { Watts = 7 });
        });

        await (await site.OpenAsync()).Set(field, "40").SubmitAsync();

        var stored = site.All<Chain>()[0];
        Assert.Equal(othersChangeIt ? 7 : 40, field == "Spare.Watts" ? stored.Spare?.Watts : stored.Links[1].Bulb.Watts);
    }

    public class Sign
    {
        public int Id { get; set; }

        public string Text { get; set; } = "";
    }

    [Theory]
    [InlineData(" old", "mine")]
    [InlineData("theirs", "theirs")]
    public async Task Entity_that_is_read_from_a_view_is_compared_as_it_was_loaded(string inGap, string stored)
    {
        var setup = new DepotSetup<Sign> { Map = model => model.Entity<Sign>().ToTable("Signs").ToView("Trimmed") };
        await using var site = Depots.Start(setup, sign => $"<input name='Text' value='{sign.Text}'>", new Sign { Text = "  old" });
        site.Database.Execute("""CREATE VIEW "Trimmed" AS SELECT "Id", trim("Text") AS "Text" FROM "Signs";""");
        site.Probe.InHandler = _ => site.Database.Execute($"""UPDATE "Signs" SET "Text" = '{inGap}'""");

        await (await site.OpenAsync()).Set("Text", "mine").SubmitAsync();

        Assert.Equal(stored, site.All<Sign>()[0].Text);
    }

    public readonly struct SlotId(int value) : IEquatable<SlotId>
    {
        public int Value => value;

        public static bool operator ==(SlotId left, SlotId right) => left.Equals(right);

        public static bool operator !=(SlotId left, SlotId right) => !left.Equals(right);

        public bool Equals(SlotId other) => Value == other.Value;

        public override bool Equals(object? obj) => obj is SlotId other && Equals(other);

        public override int GetHashCode() => Value;
    }

    public class Rack
    {
        public int Id { get; set; }

        public List<Slot> Slots { get; set; } = [];
    }

    public class Slot
    {
        public SlotId Id { get; set; }

        public string Name { get; set; } = "";
    }

    [Fact]
    public async Task Rows_whose_struct_key_has_no_text_are_told_apart()
    {
        var setup = new DepotSetup<Rack> { Map = model => model.Entity<Slot>().Property(s => s.Id).HasConversion(id => id.Value, value => new(value)) };
        await using var site = Depots.Start(
            setup,
            rack => $"{TestPages.Each(rack.Slots, (slot, i) => $"<input name='Slots[{i}].Name' value='{slot.Name}'>")}<template><input name='Slots[*].Name'></template>",
            new Rack { Slots = [new() { Id = new(1), Name = "a" }, new() { Id = new(2), Name = "b" }, new() { Id = new(3), Name = "c" }] });
        var form = await site.OpenAsync();
        site.In<Rack>(db => db.Remove(db.Find<Slot>(new SlotId(1))!));
        site.Probe.InHandler = _ => site.In<Rack>(db => db.Find<Slot>(new SlotId(2))!.Name = "B");

        await form.Set("Slots[1].Name", "B").Set("Slots[2].Name", "C").SaveAsync();

        Assert.Equal(["B", "C"], site.All<Rack>("Slots")[0].Slots.OrderBy(slot => slot.Id.Value).Select(slot => slot.Name));
    }

    [Fact]
    public async Task Value_that_another_program_spelled_differently_is_overwritten()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Database.Execute("""UPDATE "People" SET "Salary" = '12.500', "Born" = '2001-02-03T04:05:06'""");

        await (await site.OpenAsync()).Set("Person.Salary", "1").Set("Person.Born", "").SaveAsync();

        Assert.Equal((1, null), (site.Person().Salary, site.Person().Born));
    }
}
