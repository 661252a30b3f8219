using System.Collections.ObjectModel;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Toolkit.Tests.Saving;

public class ProviderTests
{
    public class Box
    {
        public virtual int Id { get; set; }

        [StringLength(5), ConcurrencyCheck]
        public virtual string Mark { get; set; } = "m";

        [StringLength(5)]
        public virtual string Label { get; set; } = "";

        public virtual ObservableCollection<Thing> Things { get; set; } = [];
    }

    public class Thing
    {
        public virtual int Id { get; set; }

        public virtual int BoxId { get; set; }

        public virtual string Name { get; set; } = "";
    }

    [Theory]
    [InlineData("proxies")]
    [InlineData("in memory")]
    public async Task Create_edit_add_and_remove_work(string provider)
    {
        await using var site = Start(provider);

        var create = (await site.OpenAsync("/Edit")).Set("Label", "a").AddRow("Things", 0).Set("Things[0].Name", "one");
        await create.SaveAsync();
        await create.SaveAsync();
        await (await site.OpenAsync()).Set("Things[0].Name", "ONE").AddRow("Things", 1).Set("Things[1].Name", "two").SaveAsync();
        var again = await (await site.OpenAsync()).Set("Things[1]._remove", "true").Set("Label", "too long").FailAsync();
        await again.Set("Label", "b").SaveAsync();

        var box = Assert.Single(site.All<Box>("Things"));
        Assert.Equal(("b", "ONE"), (box.Label, Assert.Single(box.Things).Name));
    }

    [Fact]
    public async Task Proxies_are_held_back_and_checked_in_the_gap()
    {
        await using var site = Start("proxies");
        await (await site.OpenAsync("/Edit")).Set("Label", "a").AddRow("Things", 0).Set("Things[0].Name", "one").SaveAsync();

        var invalid = (await site.OpenAsync("/Edit/1?plain=true")).Set("Label", "too long").Set("Things[0]._remove", "true");
        await invalid.AddRow("Things", 1).Set("Things[1].Name", "two").FailAsync();
        site.Probe.InHandler = _ => site.In<Box>(db => db.Set<Box>().Single().Label = "their");
        var conflict = await (await site.OpenAsync()).Set("Label", "mine").FailAsync();

        var box = site.All<Box>("Things")[0];
        Assert.Equal(("Label", "their", "one"), (Assert.Single(conflict.ErrorKeys), box.Label, Assert.Single(box.Things).Name));
    }

    private static Site Start(string provider)
    {
        var site = Site.Of<EditItem<Box>>((page, _) => $"""
            <input name="Label" value="{page.Item.Label}"><template><input name="Things[*].Name"></template>
            {TestPages.Each(page.Item.Things, (thing, i) =>
                $"<input name='Things[{i}].Name' value='{thing.Name}'><input type='checkbox' name='Things[{i}]._remove' value='true'>")}
            """);
        site.Database.Execute("DROP TABLE \"PrebindReceipts\"");
        var setup = new DepotSetup<Box>
        {
            Map = model => model.AddPrebindReceipts(),
            Options = provider == "proxies"
                ? options => site.Database.Configure(options.UseChangeTrackingProxies())
                : options => options.UseInMemoryDatabase(site.Database.ConnectionString)
                    .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning)),
        };
        return Depots.Start(site, setup);
    }
}
