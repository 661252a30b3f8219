using CsCheck;

namespace Toolkit.Tests.Reliability;

/// <summary>Properties over generated values, cultures and forms. The generator is seeded, so every run tries the same cases.</summary>
public sealed class PropertyTests : IAsyncDisposable, IAsyncLifetime
{
    private const int Cases = 120;

    private static readonly Gen<string> Text =
        Gen.OneOf<string>("a", "Z", " ", "\n", "\r\n", "\r", "\t", "\"", "'", "<", "&amp;", "é", "😀", "\u200F", "\u00A0", "1", ",", ".", "\u0085")
        .Array[0, 5].Select(parts => string.Concat(parts));

    private static readonly Gen<string> Culture = Gen.OneOf<string>(Visitor.Cultures);

    private static readonly Gen<Action<Person>> Stored = Gen.Select(
        Text, Text.Null(), Gen.Long[-99_999_999, 99_999_999], Gen.Int[0, 150].Nullable(),
        Gen.Long[0, 999_999_999_999_999].Nullable(), Gen.Bool, Gen.Int[0, 5], Gen.Int[0, 3],
        (name, bio, salary, age, ticks, flag, color, country) => (Action<Person>)(person =>
        {
            (person.Name, person.Bio, person.Language, person.Salary, person.Age) =
                ("n" + name[..Math.Min(name.Length, 3)].Replace("\uD83D", "").Replace("\uDE00", ""), bio, name, salary / 10_000m, age);
            (person.Born, person.IsActive, person.Color, person.Rights) =
                (ticks is null ? null : Db.Moment.AddTicks(ticks.Value * 10), flag, (Color)color, (Rights)color);
            (person.CountryId, person.Address) = (country == 0 ? null : country, flag ? null : new() { City = "c" + name });
        }));

    /// <summary>Each control with the column that it may write; null where it may write none.</summary>
    private static readonly (string? Column, Func<Person, IHtmlHelper<EditPerson>, FormattableString> Markup)[] Controls =
    [
        ("Name", (_, html) => $"{html.TextBoxFor(m => m.Person.Name)}"),
        ("Bio", (_, html) => $"{html.TextAreaFor(m => m.Person.Bio)}"),
        ("Language", (person, _) => $"<input name='language' value='{person.Language}'>"),
        ("Salary", (_, html) => $"{html.EditorFor(m => m.Person.Salary)}"),
        ("Age", (_, html) => $"{html.EditorFor(m => m.Person.Age)}"),
        ("Born", (_, html) => $"{html.EditorFor(m => m.Person.Born)}"),
        ("IsActive", (_, html) => $"{html.CheckBoxFor(m => m.Person.IsActive)}"),
        ("Color", (_, html) => $"{html.DropDownListFor(m => m.Person.Color, html.GetEnumSelectList<Color>())}"),
        ("Rights", (person, _) =>
            $"<input type='checkbox' name='Person.Rights' value='Read' {(person.Rights.HasFlag(Rights.Read) ? "checked" : "")}>"),
        ("CountryId", (_, _) => $"<select name='Person.CountryId'><option>2<option>3</select>"),
        ("Address_City", (_, html) => $"{html.TextBoxFor(m => m.Person.Address!.City)}"),
        (null, (_, html) => $"{html.HiddenFor(m => m.Person.Role)}"),
        (null, (_, html) => $"{html.TextBoxFor(m => m.Person.Email, new { @readonly = "" })}"),
        (null, (_, html) => $"{html.TextBoxFor(m => m.Person.Secret)}{html.TextBoxFor(m => m.Person.Id)}{html.TextBoxFor(m => m.Person.Bonus)}"),
    ];

    private static readonly Gen<int[]> Form = Gen.Shuffle(Enumerable.Range(0, Controls.Length).ToArray())
        .SelectMany(all => Gen.Int[1, all.Length].Select(count => all[..count]));

    private static readonly Gen<(string, string?)> Forged = Gen.Select(
        Gen.OneOf<string>("", "Person.", "PERSON.", "person[0].", "Person.Person."),
        Gen.OneOf<string>([.. typeof(Person).GetProperties().Select(property => property.Name), "Address.City",
            "address.z", "Country.Name", "Tags[0].Name", "Tags[0]._remove", "Nicknames[0]", "", "[", "]."]),
        Gen.OneOf(Text, Gen.OneOf<string>(
            "1", "2", "true", "false", "2020-01-01", "Read", "__PrebindKeep", "99999999999", "1e400", "9999-12-31T23:59")).Null(),
        (prefix, path, value) => (prefix + path, value));

    private readonly Site _site;
    private readonly Dictionary<string, Visitor> _visitors = [];
    private int[] _form = [];

    public PropertyTests() =>
        _site = Site.Of<EditPerson>((page, html) => $"{TestPages.Each(_form, (index, _) => Controls[index].Markup(page.Person, html))}");

    [Fact]
    public Task Form_posted_untouched_leaves_the_database_identical() => ForAllAsync(Gen.Const(0), async (form, _) =>
    {
        var before = _site.Dump();
        await form.SaveAsync();
        Assert.Equal(before, _site.Dump());
    });

    [Fact]
    public Task Added_or_altered_keys_change_nothing_outside_the_editable_fields() => ForAllAsync(Forged.Array[1, 8], async (form, forged) =>
    {
        var reply = await form.SubmitAsync(forged);
        Assert.True(reply.Status is HttpStatusCode.OK or HttpStatusCode.Redirect or HttpStatusCode.BadRequest);
        var editable = _form.Select(index => Controls[index].Column).ToHashSet();

        // Creating the address gives its other columns their first values.
        editable.UnionWith(editable.Contains("Address_City") ? ["Address_Street", "Address_Zip"] : []);
        Assert.Subset(editable, _site.Sql.Updated().ToHashSet<string?>());
        Assert.Empty(_site.Sql.Starting("INSERT").Concat(_site.Sql.Starting("DELETE")));
        Assert.Equal((null, null), (_site.Person().Address?.Street, _site.Person().Address?.Zip));
    });

    [Fact]
    public Task Each_change_of_two_editors_is_stored_or_reported() => ForAllAsync(Gen.Int[0, 2].Array[8], async (first, choices) =>
    {
        _form = [0, 1, 2, 4];
        string[] fields = ["Person.Name", "Person.Bio", "language", "Person.Age"];
        var editors = new[] { await _site.OpenAsync(), await _site.OpenAsync() };
        var expected = fields.Select(field => editors[0][field]).ToArray();
        foreach (var (editor, form) in editors.Index())
        {
            var edits = fields.Index().Where(field => choices[(editor * 4) + field.Index] > 0)
                .Select(field => (field.Index, Text: $"{choices[(editor * 4) + field.Index]}"))
                .Where(edit => edit.Text != form[fields[edit.Index]]).ToList();
            var collisions = edits.Where(edit => expected[edit.Index] != form[fields[edit.Index]] && expected[edit.Index] != edit.Text)
                .Select(edit => fields[edit.Index]).ToList();
            edits.ForEach(edit => form.Set(fields[edit.Index], edit.Text));
            Assert.Equal(collisions.Order(), (await form.SubmitAsync()).ErrorKeys.Order());
            edits.ForEach(edit => expected[edit.Index] = collisions.Count == 0 ? edit.Text : expected[edit.Index]);
        }

        var stored = await _site.OpenAsync();
        Assert.Equal(expected, fields.Select(field => stored[field]));
    });

    [Fact]
    public Task Invalid_post_stores_nothing_even_through_SaveChanges() => ForAllAsync(Forged.Array[1, 8], async (form, forged) =>
    {
        var before = _site.Dump();
        _site.Probe.InHandler = page =>
        {
            var db = page.HttpContext.RequestServices.GetRequiredService<Db>();
            db.ChangeTracker.DetectChanges();
            page.ModelState.AddModelError("", "No.");
            db.SaveChanges();
        };
        await form.FailAsync([.. forged.Where(field => !field.Item1.EndsWith('[')),
            ("Person.Address.City", "Rome"), ("Person.Name", "Eve"), ("Person.CountryId", "2")]);
        Assert.Equal(before, _site.Dump());
    });

    [Fact]
    public Task Altered_or_truncated_seal_binds_nothing() =>
        ForAllAsync(Gen.Select(Gen.Double.Unit, Gen.Bool, Gen.Char["AQgw-_=+ é"]), async (form, damage) =>
    {
        var (seal, (place, truncates, character)) = (form["__Prebind"], damage);
        var at = (int)(place * (seal.Length - 1));
        var reply = await form.FailAsync(("__Prebind", truncates ? seal[..at] : seal[..at]
            + (seal[at] == character ? 'x' : character) + seal[(at + 1)..]), ("Person.Name", "Eve"));
        Assert.Contains("seal", Assert.Single(reply.Errors), StringComparison.Ordinal);
        Assert.Empty(_site.Probe.Changes!.Changes);
        Assert.Empty(_site.Sql.Updated());
    });

    public Task InitializeAsync() => Task.CompletedTask;

    Task IAsyncLifetime.DisposeAsync() => DisposeAsync().AsTask();

    public ValueTask DisposeAsync() => _site.DisposeAsync();

    private async Task ForAllAsync<T>(Gen<T> extra, Func<Screen, T, Task> property)
    {
        var (random, all) = (new PCG(1, 20261220), Gen.Select(Stored, Culture, Form, extra));
        for (var i = 0; i < Cases; i++)
        {
            (var store, var culture, _form, var value) = all.Generate(random, null, out _);
            _site.ChangePerson(store);
            var visitor = _visitors.GetValueOrDefault(culture) ?? (_visitors[culture] = _site.NewVisitor(culture: culture));
            var form = await visitor.OpenAsync("/Edit/1");
            _site.Sql.Commands.Clear();
            if (await Record.ExceptionAsync(() => property(form, value)) is { } failure)
            {
                Assert.Fail($"Case {i} ({culture}, controls {string.Join(',', _form)}, {Check.Print(value)}): {failure}");
            }
        }
    }
}
