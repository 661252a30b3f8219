using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Toolkit.Tests.Diagnostics;

public class DiagnosticsTests
{
    public class Traced : EditPerson
    {
        [BeforeRender]
        public int LoadAnswer() => 42;

        [Preload(Handlers = ["Get"])]
        public int LoadQuestion() => 0;
    }

    [Fact]
    public async Task Inspector_shows_hooks_and_each_fields_verdict_and_masks_passwords()
    {
        await using var site =
            Site.Of<Traced>((_, html) =>
                $"{html.EditorFor(m => m.Person.Name)}{html.EditorFor(m => m.Person.Email)}{html.EditorFor(m => m.Person.Age)}{html.EditorFor(m => m.Person.Bio)}{html.PasswordFor(m => m.Person.Language)}")
            .With(s => (s.EnvironmentName, s.Options) = ("Development", options => options.EnableInspector = true));
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.Bio = "theirs");
        await form.Set("Person.Name", "<Eve>").Set("Person.Age", "x").Set("Person.Bio", "mine")
            .Set("Person.Language", "hunter2").FailAsync(("Person.Role", "admin"));

        var rows = (await site.OpenAsync("/_prebind")).Document.QuerySelector("section")!.QuerySelectorAll("tr")
            .Select(row => string.Join('|', row.Children.Select(cell => cell.TextContent))).ToList();

        Assert.Collection(
            rows,
            row => Assert.Equal("Hook|Time|Skipped because", row),
            row => Assert.Equal("LoadQuestion||`Handlers` leaves this handler out", row),
            row => Assert.Matches(@"^Person \(from the database\)\|[\d.]+ ms\|$", row),
            row => Assert.StartsWith("LoadAnswer|", row),
            row => Assert.Equal("Field|Posted|Stored|Verdict|Reason", row),
            row => Assert.Equal("Person.Role|admin||ignored|NotOnForm", row),
            row => Assert.Equal("Person.Name|<Eve>|Ada|written|the user changed it", row),
            row => Assert.Equal("Person.Age|x|36|invalid|The value 'x' is not valid for Age.", row),
            row => Assert.Equal("Person.Bio|mine|theirs|conflict|someone else changed it", row),
            row => Assert.Equal("Person.Language|••••|••••|written|the user changed it", row),
            row => Assert.Equal("Person.Email|ada@example.test|ada@example.test|untouched|posted as shown", row));
    }

    [Theory]
    [InlineData("Production", true)]
    [InlineData("Development", false)]
    public async Task Inspector_has_no_route_in_production_or_unless_asked_for(string environment, bool enabled)
    {
        await using var site = Site.Of<EditPerson>()
            .With(s => (s.EnvironmentName, s.Options) = (environment, options => options.EnableInspector = enabled));

        Assert.Equal(HttpStatusCode.NotFound, (await site.OpenAsync("/_prebind")).Status);
    }

    [Fact]
    public async Task Counters_and_spans_report_what_happened()
    {
        await using var site = new Site().Page<EditPerson>("Measured", "Person");
        var (counts, spans) = (new ConcurrentDictionary<string, long>(), new ConcurrentBag<string>());
        var meters = site.Services.GetRequiredService<IMeterFactory>();
        using var listener = new MeterListener
        {
            InstrumentPublished = (instrument, own) =>
            {
                if (instrument.Meter.Name == "Prebind" && instrument.Meter.Scope == meters)
                {
                    own.EnableMeasurementEvents(instrument);
                }
            },
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, _, _) => counts.AddOrUpdate(instrument.Name, value, (_, sum) => sum + value));
        listener.Start();
        using var activities = new ActivityListener
        {
            ShouldListenTo = source => source.Name == "Prebind",
            Sample = (ref _) => ActivitySamplingResult.AllData,
            ActivityStopped = activity => spans.Add(activity.OperationName),
        };
        ActivitySource.AddActivityListener(activities);
        var form = (await site.OpenAsync("/Measured/1")).Set("Person.Name", "Mine");
        site.ChangePerson(person => person.Name = "Theirs");

        await form.FailAsync(("Person.Role", "a"), ("Person.Code", "b"));
        await form.FailAsync(("__Prebind", "x"));

        Assert.Equal(new Dictionary<string,
            long>
        { ["prebind.conflicts"] = 1, ["prebind.ignored_fields"] = 2, ["prebind.refused_seals"] = 1 }, counts.ToDictionary());
        Assert.Equal(
            ["Prebind.BeforeRender", "Prebind.Bind", "Prebind.Hook", "Prebind.Load", "Prebind.Save", "Prebind.Seal"], spans.Distinct().Order());
    }

    [Fact]
    public async Task Forgotten_AddPrebind_names_the_missing_line()
    {
        await using var site = Site.Of<EditPerson>("Person").With(s => s.AddsPrebind = false);

        Assert.Contains("AddRazorPages().AddPrebind();",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => site.OpenAsync())).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Forgotten_tag_helper_names_the_missing_line()
    {
        await using var site = Site.Of<EditPerson>("NoTagHelper").With(s => s.EnvironmentName = "Development");

        var form = await site.OpenAsync();
        Assert.Contains(site.Logs, line => line.Contains("@addTagHelper *, Prebind", StringComparison.Ordinal));

        Assert.Contains((await form.FailAsync()).Errors, error => error.Contains("@addTagHelper *, Prebind", StringComparison.Ordinal));
    }
}
