namespace Toolkit.Tests.Saving;

/// <summary>What the database refuses is an error at its field.</summary>
public class RefusalTests
{
    public class Playlist
    {
        public int Id { get; set; }

        public List<Track> Tracks { get; set; } = [];
    }

    public class Track
    {
        public int Id { get; set; }

        public int PlaylistId { get; set; }

        [MaxLength(9)]
        public string Title { get; set; } = "";

        public short Position { get; set; }

        [MaxLength(9)]
        public string? Code { get; set; }
    }

    [Theory]
    [InlineData("Position", "2 1 3")]
    [InlineData("Position", "2 3 1")]
    [InlineData("Title", "b a c")]
    [InlineData("Code", "z x y")]
    public async Task Values_are_swapped_under_a_unique_index(string field, string values)
    {
        await using var site = StartPlaylist();
        var form = await site.OpenAsync();

        values.Split(' ').Index().ToList().ForEach(value => form.Set($"Tracks[{value.Index}].{field}", value.Item));
        await form.SaveAsync();

        Assert.Equal(values, string.Join(' ', Tracks(site).Select(track => typeof(Track).GetProperty(field)!.GetValue(track))));
    }

    [Fact]
    public async Task Swap_that_fails_stores_nothing_and_can_be_corrected()
    {
        await using var site = StartPlaylist();
        var form = (await site.OpenAsync()).Set("Tracks[0].Position", "2").Set("Tracks[1].Position", "1");

        var again = await form.Set("Tracks[1].Title", "c").FailAsync();
        Assert.Equal(["Tracks[1].Title"], again.ErrorKeys);
        Assert.Equal([1, 2, 3], Tracks(site).Select(track => (int)track.Position));
        await again.Set("Tracks[1].Title", "d").SaveAsync();

        Assert.Equal([2, 1, 3], Tracks(site).Select(track => (int)track.Position));
    }

    [Theory]
    [InlineData("new", "a")]
    [InlineData("twin", "twin")]
    public async Task Of_two_new_rows_only_the_duplicate_is_blamed(string first, string second)
    {
        await using var site = StartPlaylist();
        var form = (await site.OpenAsync()).AddRow("Tracks", 3).AddRow("Tracks", 4).Set("Tracks[3].Position", "4").Set("Tracks[4].Position", "5");

        var again = await form.Set("Tracks[3].Title", first).Set("Tracks[4].Title", second).FailAsync();

        Assert.Equal(["Tracks[4].Title"], again.ErrorKeys);
    }

    [Fact]
    public async Task Check_is_an_error_of_the_field_that_it_speaks_of()
    {
        await using var site = StartPlaylist();

        var again = await (await site.OpenAsync()).Set("Tracks[1].Position", "-1").Set("Tracks[1].Title", "mine").FailAsync();

        Assert.Equal(["Tracks[1].Position"], again.ErrorKeys);
        Assert.Equal(["Nothing was saved, because the database does not accept this value for Position."], again.Errors);
    }

    [Fact]
    public async Task Triggers_error_is_no_missing_record()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Database.Execute(
            sqlite: "CREATE TRIGGER veto BEFORE UPDATE ON People BEGIN SELECT RAISE(ABORT, 'no'); END",
            postgres: """
                CREATE FUNCTION veto() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'no'; END $$;
                CREATE TRIGGER veto BEFORE UPDATE ON "People" FOR EACH ROW EXECUTE FUNCTION veto()
                """,
            mariaDb: "CREATE TRIGGER veto BEFORE UPDATE ON People FOR EACH ROW SIGNAL SQLSTATE '45000'");

        var again = await (await site.OpenAsync()).Set("Person.Name", "Eve").FailAsync();

        Assert.Equal(["Nothing was saved, because the database does not accept this value for Name."], again.Errors);
    }

    [ServerFact]
    public async Task Exclusion_and_a_value_too_large_for_its_index_are_field_errors()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Database.Execute(TestDatabase.IsPostgres
            ? """ALTER TABLE "People" ADD EXCLUDE ("Name" WITH =)"""
            : """ALTER TABLE "People" ADD CHECK ("Name" <> 'Bob' OR "Age" IS NULL)""");
        var noise = string.Concat(Enumerable.Range(0, 400).Select(_ => Guid.NewGuid()));

        var excluded = await (await site.OpenAsync()).Set("Person.Name", "Bob").FailAsync();
        var tooLarge = await (await site.OpenAsync()).Set("Person.Email", noise).FailAsync();

        Assert.Equal(["Person.Name", "Person.Email"], excluded.ErrorKeys.Concat(tooLarge.ErrorKeys));
    }

    [MariaDbFact]
    public async Task Errors_in_the_wording_of_MySQL_8_find_their_fields()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Database.Execute("""
            CREATE TRIGGER veto BEFORE UPDATE ON People FOR EACH ROW IF NEW.Name = 'Eve'
            THEN SIGNAL SQLSTATE '23000' SET MYSQL_ERRNO = 1062, MESSAGE_TEXT = 'Duplicate entry ''x'' for key ''People.IX_People_Email''';
            ELSE SIGNAL SQLSTATE 'HY000' SET MYSQL_ERRNO = 3819, MESSAGE_TEXT = 'Check constraint ''Sane'' is violated.'; END IF
            """);

        var duplicate = await (await site.OpenAsync()).Set("Person.Name", "Eve").Set("Person.Email", "x@example.test").FailAsync();
        var check = await (await site.OpenAsync()).Set("Person.Age", "1").FailAsync();

        Assert.Equal(["Person.Email", "Person.Age"], duplicate.ErrorKeys.Concat(check.ErrorKeys));
    }

    public class Party
    {
        public Guid Id { get; set; }

        [MaxLength(9)]
        public string Name { get; set; } = "";
    }

    public class PerType : Party
    {
        [MaxLength(9)]
        public string TaxId { get; set; } = "";
    }

    public class PerConcrete : Party
    {
        [MaxLength(9)]
        public string TaxId { get; set; } = "";
    }

    [Theory]
    [InlineData("Name")]
    [InlineData("TaxId")]
    public async Task Duplicate_finds_its_field_in_each_table_of_a_hierarchy(string field)
    {
        await CheckAsync(new PerType { Name = "x", TaxId = "x" }, model => model.Entity<Party>().UseTptMappingStrategy());
        await CheckAsync(new PerConcrete { Name = "x", TaxId = "x" }, model => model.Entity<Party>().UseTpcMappingStrategy());

        async Task CheckAsync<T>(T stored, Action<ModelBuilder> strategy)
            where T : Party
        {
            var setup = new DepotSetup<T>
            {
                Map = model =>
                {
                    strategy(model);
                    model.Entity<Party>().HasIndex(party => party.Name).IsUnique();
                    model.Entity<T>().HasIndex("TaxId").IsUnique();
                },
            };
            await using var site = Depots.Start(setup, _ => $"<input name='Name' value='n'><input name='TaxId' value='t'>", stored);

            Assert.Equal([field], (await (await site.OpenAsync("/Edit")).Set(field, "x").FailAsync()).ErrorKeys);
        }
    }

    private static List<Track> Tracks(Site site) => [.. site.All<Playlist>("Tracks")[0].Tracks.OrderBy(track => track.Id)];

    private static Site StartPlaylist()
    {
        var setup = new DepotSetup<Playlist>
        {
            Map = model => model.Entity<Track>(track =>
            {
                track.HasIndex(t => new { t.PlaylistId, t.Position }).IsUnique();
                track.HasIndex(t => t.Title).IsUnique();
                track.HasIndex(t => t.Code).IsUnique();
                track.ToTable(table => table.HasCheckConstraint("Sane", TestDatabase.Quoted("\"Position\" > 0")));
            }),
        };
        Track[] tracks = [new() { Title = "a", Position = 1, Code = "x" }, new() { Title = "b", Position = 2, Code = "y" }, new() { Title = "c", Position = 3, Code = "z" }];
        return Depots.Start(
            setup,
            list => $"{TestPages.Each(list.Tracks, (track, i) => Row($"{i}", track))}<template>{TestPages.Each([new Track()], (track, _) => Row("*", track))}</template>",
            new Playlist { Tracks = [.. tracks] });

        static FormattableString Row(string label, Track track) => $"""
            <input name="Tracks[{label}].Title" value="{track.Title}"><input name="Tracks[{label}].Position" value="{track.Position}">
            <input name="Tracks[{label}].Code" value="{track.Code}">
            """;
    }
}
