using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Toolkit.Tests.Binding;

public class ValueTests
{
    public readonly record struct Percent(int Value) : IParsable<Percent>
    {
        public static Percent Parse(string s, IFormatProvider? provider) => new(int.Parse(s.TrimEnd('%'), provider));

        public static bool TryParse([NotNullWhen(true)] string? s, IFormatProvider? provider, out Percent result)
        {
            result = int.TryParse(s?.TrimEnd('%'), provider, out var value) ? new(value) : default;
            return s?.EndsWith('%') == true && value > 0;
        }
    }

    [TypeConverter(typeof(SlugConverter))]
    public sealed record Slug(string Text);

    public sealed class SlugConverter : TypeConverter
    {
        public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) => sourceType == typeof(string);

        public override object ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
            new Slug(((string)value).Replace(' ', '-'));
    }

    [ModelBinder<PointBinder>]
    public sealed record Point(string? X, string? Y, string? Z);

    public sealed class PointBinder : IModelBinder
    {
        public Task BindModelAsync(ModelBindingContext bindingContext)
        {
            bindingContext.Result = ModelBindingResult.Success(new Point(Part("x"), Part("y"), Part("z")));
            return Task.CompletedTask;

            string? Part(string name) => bindingContext.ValueProvider.GetValue($"{bindingContext.ModelName}.{name}").FirstValue;
        }
    }

    public class Values
    {
        public int Count { get; set; } = 1;

        public long? Big { get; set; } = 1;

        public byte Small { get; set; } = 1;

        public decimal Price { get; set; } = 1;

        public double Ratio { get; set; } = 1;

        public bool? Flag { get; set; }

        public Guid? Token { get; set; }

        public Color Color { get; set; }

        public Rights Rights { get; set; }

        public DateTime Utc { get; set; } = Db.Moment;

        public DateTime? Unset { get; set; }

        public DateTimeOffset Zoned { get; set; } = new(2020, 1, 2, 10, 11, 0, TimeSpan.FromHours(5.5));

        public DateOnly? Day { get; set; }

        public TimeOnly? Time { get; set; }

        public TimeSpan? Span { get; set; }

        public string? Text { get; set; } = "old";

        public char? Letter { get; set; }

        public Uri? Link { get; set; }

        public Percent? Percent { get; set; }

        public Slug? Slug { get; set; }

        public Point? Point { get; set; }

        public List<int> Numbers { get; set; } = [1, 2, 3];

        public string[] Words { get; set; } = ["a"];

        public IFormFile? File { get; set; } = new FormFile(Stream.Null, 0, 0, "File", "old.txt");

        [ModelBinder(Name = "u")]
        public string? UserName { get; set; }
    }

    public class EditValues(Probe probe) : PageModel
    {
        [BindOnto]
        public Values Values { get; set; } = default!;

        [Preload]
        public Values LoadValues() => new();

        public IActionResult OnPost()
        {
            probe.Seen = Values;
            return ModelState.IsValid ? Redirect("/Done") : Page();
        }
    }

    [Theory]
    [InlineData("en-US", "text", "Count", " 42 ", "42")]
    [InlineData("en-US", "text", "Count", "1,234", "1234")]
    [InlineData("en-US", "text", "Count", "\u221212", "-12")]
    [InlineData("de-DE", "text", "Big", "1.234.567", "1234567")]
    [InlineData("en-US", "text", "Big", "", "")]
    [InlineData("de-DE", "text", "Price", "7,25", "7.25")]
    [InlineData("de-DE", "text", "Price", "1.234,5", "1234.5")]
    [InlineData("de-DE", "number", "Price", "7.25", "7.25")]
    [InlineData("de-DE", "number", "Price", "7.250", "7.250")]
    [InlineData("fr-FR", "text", "Price", "1\u00A0234,5", "1234.5")]
    [InlineData("fr-FR", "text", "Price", "\u00A01\u202F234,5 ", "1234.5")]
    [InlineData("en-US", "text", "Price", "1 234.5", "1234.5")]
    [InlineData("de-CH", "text", "Price", "1'234.5", "1234.5")]
    [InlineData("hi-IN", "text", "Price", "12,34,567.5", "1234567.5")]
    [InlineData("en-US", "number", "Ratio", "1e3", "1000")]
    [InlineData("en-US", "text", "Flag", "True", "True")]
    [InlineData("en-US", "text", "Token", "0f8fad5b-d9cb-469f-a165-70867728950e", "0f8fad5b-d9cb-469f-a165-70867728950e")]
    [InlineData("tr-TR", "text", "Rights", "WRITE, audit", "Write, Audit")]
    [InlineData("en-US", "text", "Color", "2", "Blue")]
    [InlineData("de-DE", "datetime-local", "Utc", "2021-03-04T05:06", "2021-03-04T05:06:00.0000000Z")]
    [InlineData("de-DE", "text", "Utc", "04.03.2021 05:06", "2021-03-04T05:06:00.0000000Z")]
    [InlineData("en-US", "date", "Utc", "2021-03-04", "2021-03-04T10:11:12.3456780Z")]
    [InlineData("en-US", "time", "Utc", "05:06", "2020-01-02T05:06:00.0000000Z")]
    [InlineData("en-US", "month", "Unset", "2021-03", "2021-03-01T00:00:00.0000000")]
    [InlineData("en-US", "week", "Day", "2021-W01", "2021-01-04")]
    [InlineData("en-US", "datetime-local", "Zoned", "2021-03-04T05:06", "2021-03-04T05:06:00.0000000+05:30")]
    [InlineData("en-US", "text", "Zoned", "2021-03-04T05:06-02:00", "2021-03-04T05:06:00.0000000-02:00")]
    [InlineData("de-DE", "text", "Day", "4.3.2021", "2021-03-04")]
    [InlineData("de-DE", "time", "Time", "05:06:07", "05:06:07.0000000")]
    [InlineData("en-US", "text", "Span", "1.02:03:04", "1.02:03:04")]
    [InlineData("en-US", "text", "Text", " a ", " a ")]
    [InlineData("en-US", "text", "Percent", "12%", "Percent { Value = 12 }")]
    [InlineData("en-US", "text", "Slug", "a b", "Slug { Text = a-b }")]
    public async Task Text_converts(string culture, string type, string name, string text, string expected)
    {
        await using var site = Site.Of<EditValues>((_, _) => $"<input type='{type}' name='{name}' value='1'>");

        await (await site.NewVisitor(culture: culture).OpenAsync("/Edit")).Set(name, text).SaveAsync();

        Assert.Equal(expected, Show(typeof(Values).GetProperty(name)!.GetValue(site.Probe.Seen)));
    }

    [Theory]
    [InlineData("de-DE", "Price", "7.25", "Write it like 1.234,50.")]
    [InlineData("en-US", "Price", "7,25", "Write it like 1,234.50.")]
    [InlineData("fr-FR", "Price", "7.25", "Write it like 1\u202F234,50.")]
    [InlineData("de-DE", "Ratio", "0.250", "Write it like")]
    [InlineData("de-DE", "Ratio", "1,234.5", "Write it like")]
    [InlineData("en-US", "Price", "1234,567", "Write it like")]
    [InlineData("en-US", "Price", ",250", "Write it like")]
    [InlineData("en-US", "Count", "1,23", "Write it like 1,234.")]
    [InlineData("en-US", "Count", "ten", "The value 'ten' is not valid for Count.")]
    [InlineData("en-US", "Count", "", "The value '' is invalid.")]
    [InlineData("en-US", "Small", "1,000", "The value '1,000' is not valid for Small.")]
    [InlineData("en-US", "Ratio", "NaN", "not valid")]
    [InlineData("en-US", "Ratio", "1e999", "not valid")]
    [InlineData("en-US", "Color", "9", "invalid")]
    [InlineData("en-US", "Zoned", "0001-01-01 00:00", "not valid")]
    [InlineData("en-US", "Day", "2021-02-30", "not valid")]
    [InlineData("en-US", "Percent", "12", "not valid")]
    [InlineData("en-US", "Numbers", "x", "The value 'x' is not valid for Numbers.")]
    public async Task Text_that_does_not_convert_is_a_field_error_and_is_shown_again(string culture, string name, string text, string message)
    {
        await using var site = Site.Of<EditValues>((_, _) => $"<input name='{name}' value='1'>");

        var again = await (await site.NewVisitor(culture: culture).OpenAsync("/Edit")).Set(name, text).FailAsync();

        Assert.Contains(message, Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal((name, text), (Assert.Single(again.ErrorKeys), again[name]));
    }

    [Fact]
    public async Task Lists_flags_aliases_and_the_apps_binders_bind()
    {
        await using var site = Site.Of<EditValues>((_, _) => $"""
            <input name="Words" value="a"><input name="Words"><input name="Words">
            <input name="Numbers[0]" value="1"><input type="checkbox" name="Numbers[0]._remove" value="true"><input name="Numbers[2]" value="3">
            <input type="checkbox" name="Rights" value="1"><input type="checkbox" name="Rights" value="Audit">
            <input name="u"><input name="Point.x" value="1"><input name="Point.y" value="2">
            """);

        await (await site.OpenAsync()).Set("Words", "b", "", "c").Set("Numbers[0]._remove", "true")
            .Set("Numbers[2]", "9").Set("Rights", "1", "Audit").Set("u", "ada").Set("Point.y", "5")
            .SaveAsync(("Point.z", "forged"));

        var values = (Values)site.Probe.Seen!;
        Assert.Equal(["b", "c"], values.Words);
        Assert.Equal([2, 9], values.Numbers);
        Assert.Equal((Rights.Read | Rights.Audit, "ada", new Point("1", "5", null)), (values.Rights, values.UserName, values.Point));
    }

    [Theory]
    [InlineData("new.txt", "new.txt")]
    [InlineData("", "old.txt")]
    public async Task File_replaces_the_old_one_only_when_one_is_chosen(string chosen, string expected)
    {
        await using var site = Site.Of<EditValues>((_, _) => $"<input type='file' name='File'>");
        using var body = new MultipartFormDataContent();
        (await site.OpenAsync()).Fields.ForEach(field => body.Add(new StringContent(field.Value), field.Name));
        var file = new ByteArrayContent(chosen.Length == 0 ? [] : [1, 2]);
        file.Headers.TryAddWithoutValidation("Content-Disposition", $"form-data; name=\"File\"; filename=\"{chosen}\"");
        body.Add(file);

        (await site.Visitor.SendAsync(HttpMethod.Post, "/Edit", body)).AssertSaved();

        Assert.Equal(expected, ((Values)site.Probe.Seen!).File!.FileName);
    }

    [Fact]
    public async Task Line_breaks_of_a_textarea_become_LF_before_its_length_is_checked()
    {
        await using var site = Site.Of<EditPerson>("Person");

        await (await site.OpenAsync()).Set("Person.Notes", "1\n2\n3\n4\n5\n67").SaveAsync();

        Assert.Equal("1\n2\n3\n4\n5\n67", site.Person().Notes);
    }

    [Fact]
    public async Task Date_entered_for_an_empty_column_is_stored()
    {
        await using var site = Site.Of<EditPerson>("Person");

        await (await site.OpenAsync("/Edit/2")).Set("Person.Born", "2001-02-03T04:05").SaveAsync();

        Assert.Equal(new DateTime(2001, 2, 3, 4, 5, 0), site.Person(2).Born);
    }

    public class StockValues(Probe probe) : PageModel
    {
        public async Task OnPostAsync() => await TryUpdateModelAsync((Values)(probe.Seen = new Values()), "");
    }

    /// <summary>
    /// The documented differences are group separators, numbers that are not finite, and the parts of a date that a control does not show.
    /// </summary>
    [Theory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public async Task Values_and_messages_are_those_of_MVCs_own_binders(string culture)
    {
        string[] names = ["Count", "Big", "Small", "Price", "Ratio", "Flag", "Token", "Color", "Rights",
            "Unset", "Day", "Time", "Span", "Text", "Letter", "Link", "Percent", "Slug"];
        var point = CultureInfo.GetCultureInfo(culture).NumberFormat.NumberDecimalSeparator;
        string[] texts =
        [
            "", " ", "0", "2", " 7 ", "-3", "+4", "007", "256", "2147483648", "99999999999999999999999999999999",
            $"1{point}5", $"{point}5", $"5{point}", "1e2", "0x1F", "#1F", "--1", "(1)", "5-",
            "true", "FALSE", "on", "green", "Blue", "Read", "x", "12%", "2021-03-04",
            "2021-03-04T05:06:07Z", "2021-03-04T05:06+02:00", "3/4/2021", "05:06",
            "2024-02-29T23:59", "2023-02-29T00:00", "2021-13-04T05:06", "2021-03-04T25:06", "2021-03-04T05:60", "2021-03-04T0x:06",
            "2024-02-29", "2023-02-29", "0000-01-01", "2021-00-04", "2021-03-00",
            "0f8fad5bd9cb469fa16570867728950e", "{0f8fad5b-d9cb-469f-a165-70867728950e}", "https://example.test/a",
        ];
        var markup = TestPages.Each(names, (name, _) => $"<input name='{name}' value='?'>");
        await using var site = Site.Of<EditValues>((_, _) => $"{markup}").Page<StockValues>("Stock", (_, _) => $"{markup}");
        var visitor = site.NewVisitor(culture: culture);
        var (form, stockForm) = (await visitor.OpenAsync("/Edit"), await visitor.OpenAsync("/Stock"));

        foreach (var text in texts)
        {
            (string, string?)[] fields = [.. names.Select(name => (name, (string?)text))];
            Assert.Equal(await OutcomeAsync(stockForm), await OutcomeAsync(form));

            async Task<string> OutcomeAsync(Screen screen)
            {
                var errors = (await screen.SubmitAsync(fields)).Errors.Order();
                return string.Join('\n', names.Select(name => $"'{text}' {name}={Show(typeof(Values).GetProperty(name)!.GetValue(site.Probe.Seen))}")
                    .Concat(errors));
            }
        }
    }

    private static string Show(object? value) => value is DateTime or DateTimeOffset or DateOnly or TimeOnly
        ? ((IFormattable)value).ToString("O", CultureInfo.InvariantCulture)
        : Convert.ToString(value, CultureInfo.InvariantCulture)!;
}
