using System.Globalization;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>A server that is not on UTC. Its zone is the whole process's, so these run alone.</summary>
[Collection(nameof(ServerZoneTests))]
[CollectionDefinition(nameof(ServerZoneTests), DisableParallelization = true)]
public sealed class ServerZoneTests : IDisposable
{
    private readonly string? _zone = Environment.GetEnvironmentVariable("TZ");

    public ServerZoneTests() => SetZone("Asia/Tokyo");

    public class Shift
    {
        public int Id { get; set; }

        public DateTimeKind Kind { get; set; }

        public DateTime Start { get => DateTime.SpecifyKind(field, Kind); set; } = new(2021, 3, 4, 5, 16, 0);
    }

    public static TheoryData<string, DateTimeKind> Formats
    {
        get
        {
            var data = new TheoryData<string, DateTimeKind>();
            string[] formats =
            [
                "U", "u", "R", "O", "s", "yyyy-MM-dd HH:mm zzz", "yyyy-MM-dd HH:mm K", "yyyy-MM-dd HH:mm'Z'",
                "yyyy-MM-dd HH:mm zz", "yyyy-MM-dd HH:mm 'zone'",
            ];
            foreach (var format in formats)
            {
                Array.ForEach(Enum.GetValues<DateTimeKind>(), kind => data.Add(format, kind));
            }

            return data;
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Time_that_is_moved_by_a_minute_is_stored_a_minute_later(string format, DateTimeKind kind)
    {
        await using var site = Start(format, kind);
        var form = await site.OpenAsync();

        await form.Set("Item.Start", form["Item.Start"]!.Replace(":16", ":17", StringComparison.Ordinal)).SaveAsync();

        Assert.Equal(new DateTime(2021, 3, 4, 5, 17, 0), site.All<Shift>().Single().Start);
    }

    [Theory]
    [InlineData(DateTimeKind.Unspecified)]
    [InlineData(DateTimeKind.Local)]
    [InlineData(DateTimeKind.Utc)]
    public async Task Time_that_is_retyped_in_another_spelling_is_in_the_zone_that_was_shown(DateTimeKind kind)
    {
        await using var site = Start("U", kind);
        var form = await site.OpenAsync();
        var shown = DateTime.Parse(form["Item.Start"]!, CultureInfo.InvariantCulture);

        await form.Set("Item.Start", shown.AddMinutes(1).ToString("g", CultureInfo.InvariantCulture)).SaveAsync();

        Assert.Equal(new DateTime(2021, 3, 4, 5, 17, 0), site.All<Shift>().Single().Start);
    }

    public void Dispose() => SetZone(_zone);

    private static Site Start(string format, DateTimeKind kind) => Depots.Start(
        Site.Of<EditItem<Shift>>((_, html) => $"{html.TextBoxFor(page => page.Item.Start, $"{{0:{format}}}")}"),
        new DepotSetup<Shift> { Map = model => model.Entity<Shift>().Property(shift => shift.Start).HasConversion<long>() },
        new Shift { Kind = kind });

    private static void SetZone(string? id)
    {
        Environment.SetEnvironmentVariable("TZ", id);
        TimeZoneInfo.ClearCachedData();
    }
}
