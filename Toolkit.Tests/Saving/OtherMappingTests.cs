using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Toolkit.Tests.Saving;

/// <summary>Mappings whose columns do not compare, or are not written, in the plain way.</summary>
public class OtherMappingTests
{
    public enum Grade
    {
        None,
        Good,
    }

    public class Vault
    {
        public int Id { get; set; }

        public string Secret { get; set; } = "old";

        public float Ratio { get; set; } = 0.1f;

        public List<int> Codes { get; set; } = [1];

        public string Remark { get; set; } = "old";

        public bool IsOpen { get; set; }

        public Grade Grade { get; set; }
    }

    [Theory]
    [InlineData("Secret", false)]
    [InlineData("Secret", true)]
    [InlineData("Ratio", false)]
    [InlineData("Ratio", true)]
    [InlineData("Codes", false)]
    [InlineData("Codes", true)]
    [InlineData("Remark", false)]
    [InlineData("Remark", true)]
    public async Task Salted_float_list_and_split_columns_are_saved_and_still_checked(string field, bool othersChangeIt)
    {
        await using var site = StartVault($"<input name='{field}'>");
        site.Probe.InHandler = !othersChangeIt ? null : _ => site.In<Vault>(db =>
        {
            var theirs = db.Set<Vault>().Single();
            (theirs.Secret, theirs.Ratio, theirs.Codes, theirs.Remark) = ("7", 7, [7], "7");
        });

        var reply = await (await site.OpenAsync()).Set(field, "40").SubmitAsync();

        var value = typeof(Vault).GetProperty(field)!.GetValue(site.All<Vault>()[0]);
        Assert.Equal(othersChangeIt ? "7" : "40", $"{(value as List<int>)?.Single() ?? value}");
        Assert.Equal(othersChangeIt ? [field] : [], reply.ErrorKeys);
    }

    [Fact]
    public async Task New_rows_false_and_first_enum_value_are_not_left_to_the_defaults()
    {
        await using var site = StartVault(
            $"<input type='checkbox' name='IsOpen' value='true'><select name='Grade'><option>None<option>Good</select>");

        await (await site.OpenAsync("/Edit")).SaveAsync();

        var created = site.All<Vault>().Single(vault => vault.Id != 1);
        Assert.Equal((false, Grade.None), (created.IsOpen, created.Grade));
    }

    public class Shelf
    {
        public int Id { get; set; }

        public List<Jar> Jars { get; set; } = [];
    }

    public class Jar
    {
        public int Id { get; set; }

        public int ShelfId { get; set; }

        public string Name { get; set; } = "";

        public bool IsGone { get; set; }

        public List<Bean> Beans { get; set; } = [];
    }

    public class Bean
    {
        public int Id { get; set; }

        public int JarId { get; set; }
    }

    [Fact]
    public async Task Deletion_that_an_interceptor_turns_into_a_flag_keeps_the_row_and_its_children()
    {
        var site = Site.Of<EditItem<Shelf>>((page, _) => $"{TestPages.Each(page.Item.Jars, (jar, i) =>
            $"<input name='Jars[{i}].Name' value='{jar.Name}'><input type='checkbox' name='Jars[{i}]._remove' value='true'>")}");
        var setup = new DepotSetup<Shelf>
        {
            Map = model => model.Entity<Shelf>().Navigation(shelf => shelf.Jars).AutoInclude(),
            Options = options => site.Database.Configure(options.AddInterceptors(new SoftDelete())),
        };
        await using var started = Depots.Start(site, setup, new Shelf { Jars = [new() { Name = "a", Beans = [new()] }] });

        await (await site.OpenAsync()).Set("Jars[0]._remove", "true").SaveAsync();

        var jar = Assert.Single(site.All<Shelf>("Jars.Beans")[0].Jars);
        Assert.Equal((true, 1), (jar.IsGone, jar.Beans.Count));
    }

    private static Site StartVault(FormattableString fields)
    {
        var setup = new DepotSetup<Vault>
        {
            Map = model => model.Entity<Vault>(vault =>
            {
                vault.Property(v => v.Secret).HasConversion(text => Guid.NewGuid().ToString("N") + text, stored => stored.Substring(32));
                vault.Property(v => v.IsOpen).HasDefaultValue(true).HasSentinel(false);
                vault.Property(v => v.Grade).HasDefaultValue(Grade.Good);
                vault.SplitToTable("VaultRemarks", table => table.Property(v => v.Remark));
            }),
        };
        return Depots.Start(setup, _ => fields, new Vault());
    }

    private sealed class SoftDelete : SaveChangesInterceptor
    {
        public override ValueTask<InterceptionResult<int>> SavingChangesAsync(
            DbContextEventData eventData, InterceptionResult<int> result, CancellationToken cancellationToken = default)
        {
            foreach (var entry in eventData.Context!.ChangeTracker.Entries<Jar>().Where(entry => entry.State == EntityState.Deleted))
            {
                entry.State = EntityState.Modified;
                entry.Entity.IsGone = true;
            }

            return new(result);
        }
    }
}
