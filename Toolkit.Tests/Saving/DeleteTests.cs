namespace Toolkit.Tests.Saving;

/// <summary>A confirmation is about the row as it was shown.</summary>
public class DeleteTests
{
    public class Memo
    {
        public int Id { get; set; }

        public string Text { get; set; } = "old";

        public bool IsDeleted { get; set; }
    }

    public class StampedMemo
    {
        public int Id { get; set; }

        public int Likes { get; set; }

        [ConcurrencyCheck]
        public int Revision { get; set; }
    }

    public class Deleting(Depot<Memo> db, Probe probe) : PageModel
    {
        [FromDb, BindOnto]
        public Memo Memo { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync(string? how)
        {
            probe.InHandler?.Invoke(this);
            if (how == "own code")
            {
                return await this.TrySaveAsync(() => db.Remove(Memo).Context.SaveChangesAsync()) ? Redirect("/Done") : Page();
            }

            db.Remove(Memo);
            if (await this.TrySaveAsync(db))
            {
                return Redirect("/Done");
            }

            // As a filter that logs each request would.
            await db.SaveChangesAsync();
            return Page();
        }
    }

    public static TheoryData<bool, string> Ways => Modes.With("no fields", "hidden key", "edit form", "own code", "soft", "own code, soft", "gap");

    [Theory]
    [MemberData(nameof(Ways))]
    public async Task Row_that_changed_since_it_was_shown_is_deleted_only_on_a_second_submit(bool strict, string way)
    {
        var page = Site.Of<Deleting>((_, html) => way switch
        {
            "hidden key" => $"{html.HiddenFor(m => m.Memo.Id)}",
            "edit form" => $"{html.TextBoxFor(m => m.Memo.Text)}",
            _ => (FormattableString)$"<input type='hidden' name='how' value='{way.Split(',')[0]}'>",
        });
        var setup = new DepotSetup<Memo> { Override = way.EndsWith("soft", StringComparison.Ordinal) ? DeleteSoftly : null };
        await using var site = Depots.Start(page, setup, strict, new Memo());
        var form = await site.OpenAsync();
        Action change = () => site.In<Memo>(db => db.Set<Memo>().Single().Text = "theirs");
        site.Probe.InHandler = way == "gap" ? _ => change() : null;
        if (way != "gap")
        {
            change();
        }

        var again = await form.FailAsync();

        Assert.Contains("Someone else changed this record", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equivalent(new { Text = "theirs", IsDeleted = false }, site.All<Memo>().Single());
        await (way == "gap" ? await site.OpenAsync() : again).SaveAsync();
        Assert.DoesNotContain(site.All<Memo>(), memo => !memo.IsDeleted);
    }

    [Fact]
    public async Task One_form_with_a_button_for_each_row_still_deletes_any_of_them()
    {
        var page = Site.Of<Deleting>((_, _) => $"<button formaction='/Edit/2'>2</button><button formaction='/Edit/3'>3</button>");
        await using var site = Depots.Start(page, new(), new Memo(), new Memo { Text = "2" }, new Memo { Text = "3" });

        (await (await site.OpenAsync()).SubmitToAsync("/Edit/2")).AssertSaved();

        Assert.Equal([1, 3], site.All<Memo>().Select(memo => memo.Id).Order());
    }

    [Fact]
    public async Task Button_on_a_row_with_a_token_minds_other_editors_and_not_its_own_saves()
    {
        await using var site = Depots.Start(new DepotSetup<StampedMemo>(), _ => $"", new StampedMemo());
        site.Probe.InHandler = page => ((EditItem<StampedMemo>)page).Item.Likes++;
        var form = await site.OpenAsync();

        await form.SaveAsync();
        await form.SaveAsync();
        site.In<StampedMemo>(db => db.Set<StampedMemo>().Single().Revision++);
        await form.FailAsync();

        Assert.Equal(2, site.All<StampedMemo>().Single().Likes);
    }

    private static Task<int> DeleteSoftly(DbContext db, Func<Task<int>> save)
    {
        foreach (var entry in db.ChangeTracker.Entries<Memo>().Where(entry => entry.State == EntityState.Deleted))
        {
            entry.State = EntityState.Unchanged;
            entry.Entity.IsDeleted = true;
        }

        return save();
    }
}
