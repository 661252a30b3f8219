using System.Globalization;

namespace Toolkit.Tests.Reliability;

/// <summary>
/// Random forms, used in random ways. The model is what the user sees: after a success the database holds what is in each control that
/// no other editor has overtaken, and after a refusal it has not changed.
/// </summary>
public class SessionModelTests
{
    private const int Sessions = 16;
    private const int Steps = 24;

    private static readonly Column[] LineColumns =
    [
        new("Text", ["a", "b", "one", "two"], line => line.Text, (line, text) => line.Text = text,
            (name, line) => $"<input name='{name}' value='{line.Text}'>"),
        new("Quantity", ["1", "2", "3", "100"], line => $"{line.Quantity}", (line, text) => line.Quantity = Number(text),
            (name, line) => $"<input type='number' name='{name}' value='{line.Quantity}'>"),
        new("Gift", ["", "true"], line => line.Gift ? "true" : "", (line, text) => line.Gift = text == "true",
            (name, line) => $"<input type='checkbox' name='{name}' value='true' {(line.Gift ? "checked" : "")}>"),
        new("OriginId", ["", "1", "2"], line => $"{line.OriginId}", (line, text) => line.OriginId = text == "" ? null : Number(text),
            (name, _) => $"<select name='{name}'><option value=''>-<option>1<option>2<option>3</select>"),
        new("Cost", ["1.13", "2.13", "5.00"], line => line.Cost.ToString("0.00", CultureInfo.InvariantCulture),
            (line, text) => line.Cost = decimal.Parse(text, CultureInfo.InvariantCulture) + 0.001m,
            (name, line) => $"<input name='{name}' value='{line.Cost:0.00}'>"),
    ];

    /// <summary>Answers in the way that the query asks for: with a redirect, a new form, or nothing.</summary>
    public class AnyReply : EditOrder
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            var isSaved = await this.TrySaveAsync(Db);
            Response.Headers["Saved"] = $"{isSaved}";
            return Request.Query["reply"].ToString() switch
            {
                "nothing" => new NoContentResult(),
                "redirect" when isSaved => Redirect("/Edit/1"),
                _ => Page(),
            };
        }
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 2)]
    [InlineData(false, 3)]
    public async Task Saved_means_saved_and_refused_means_untouched(bool isStrict, int seed)
    {
        var random = new Random(seed);
        var view = new View([], false);
        await using var site = Site.Of<AnyReply>((page, _) => view.Render(page.Order)).Strictly(isStrict);
        var totals = new Dictionary<string, int>();
        for (var i = 0; i < Sessions; i++)
        {
            view = new View([LineColumns[0], .. LineColumns.Skip(1).Where(_ => random.Next(3) > 0)], LabelsFromOne: random.Next(2) == 0);
            var session = new Session(site, view, random, isStrict);
            if (await Record.ExceptionAsync(session.RunAsync) is { } failure)
            {
                Assert.Fail($"Session {i}: {string.Join("; ", session.Story)}\n{failure}");
            }

            session.Story.ForEach(step => totals[step] = totals.GetValueOrDefault(step) + 1);
        }

        Assert.All(["saved", "refused", "same page"], step => Assert.InRange(totals[step], Sessions, int.MaxValue));
    }

    private static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Column(
        string Name, string[] Texts, Func<Line, string> Read, Action<Line, string> Write, Func<string, Line, FormattableString> Markup);

    private sealed record View(Column[] Columns, bool LabelsFromOne)
    {
        public FormattableString Render(Order order) => $"""
            {TestPages.Each(order.Lines, (line, i) => Row($"{(LabelsFromOne ? i + 1 : i)}", line))}
            <template>{TestPages.Each([new Line()], (line, _) => Row("*", line))}</template>
            """;

        private FormattableString Row(string label, Line line) => $"""
            <input type="hidden" name="Order.Lines[{label}].Id" value="{line.Id}">
            {TestPages.Each(Columns, (column, _) => column.Markup($"Order.Lines[{label}].{column.Name}", line))}
            <input type="checkbox" name="Order.Lines[{label}]._remove" value="true">
            """;
    }

    private sealed class Session(Site site, View view, Random random, bool isStrict)
    {
        /// <summary>The text that each control had before the user first typed into it, since the last save.</summary>
        private readonly Dictionary<(int Id, string Column), string> _typed = [];

        /// <summary>What others have changed since this page was rendered.</summary>
        private readonly HashSet<(int Id, string Column)> _overtaken = [];

        /// <summary>For the rows that this page has added and saved, their keys.</summary>
        private readonly Dictionary<string, int> _added = [];
        private Screen _form = null!;
        private int _next = 100;

        public List<string> Story { get; } = [];

        private List<string> Rows =>
            [.. _form.Fields.Where(own => own.Name.EndsWith(".Id", StringComparison.Ordinal)).Select(own => own.Name[..^".Id".Length])];

        public async Task RunAsync()
        {
            Show(await site.OpenAsync());
            for (var step = 0; step < Steps; step++)
            {
                var rows = Rows.FindAll(row => _form[row + "._remove"] == "");
                var choice = rows.Count == 0 ? 4 : random.Next(11);
                switch (choice)
                {
                    case <= 3:
                        Type(Any(rows));
                        break;
                    case 4:
                        Add();
                        break;
                    case 5:
                        Remove(Any(rows));
                        break;
                    case 6:
                        ChangeAsSomeoneElse();
                        break;
                    default:
                        await SubmitAsync();
                        break;
                }
            }
        }

        private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

        private int IdOf(string row) => _added.GetValueOrDefault(row, Number(_form[row + ".Id"]));

        private void Show(Screen form)
        {
            _form = form;
            _added.Clear();
            _overtaken.Clear();
        }

        private void Type(string row)
        {
            var column = Any(view.Columns);
            var text = Any(column.Texts);
            Story.Add($"{row}.{column.Name}={text}");
            _typed.TryAdd((IdOf(row), column.Name), _form[$"{row}.{column.Name}"]);
            _form.Set($"{row}.{column.Name}", text);
        }

        private void Add()
        {
            Story.Add($"add {++_next}");
            _form.AddRow("Order.Lines", _next).Set($"Order.Lines[{_next}].Text", "new");
        }

        private void Remove(string row)
        {
            Story.Add($"remove {row}");
            _form.Set(row + "._remove", "true");
        }

        /// <summary>To values that the user never types, so that the two can be told apart.</summary>
        private void ChangeAsSomeoneElse()
        {
            if (site.Lines() is [_, ..] lines)
            {
                var id = Any(lines).Id;
                var (column, text) = Any([(LineColumns[0], $"theirs{++_next}"), (LineColumns[1], $"{10 + (_next % 80)}"), (LineColumns[4], $"{_next}")]);
                Story.Add($"they set {id}.{column.Name}");
                site.Change(db => column.Write(db.Lines.Find(id)!, text));
                _overtaken.Add((id, column.Name));
            }
        }

        private async Task SubmitAsync()
        {
            var replyKind = Any(["nothing", "redirect", "form"]);
            var (before, linesBefore) = (site.Dump(), site.Lines());
            var reply = await _form.SubmitToAsync($"/Edit/1?reply={replyKind}");
            var isSaved = reply.Response.Headers.GetValues("Saved").Single() == "True";
            Story.AddRange([replyKind, isSaved ? "saved" : "refused"]);
            var hasAdded = _added.Count > 0 || Rows.Exists(row => IdOf(row) == 0);
            if (isSaved)
            {
                CheckStored(linesBefore);
            }
            else
            {
                Assert.Equal(before, site.Dump());
                Assert.True(Rows.Exists(GivesCauseToRefuse), string.Join(" | ", reply.Errors));
            }

            // Without Strict, going back to a page that has added rows offers them as new ones.
            var staysOnPage = replyKind == "nothing" || (isSaved && random.Next(2) == 0 && (isStrict || replyKind == "form" || !hasAdded));
            if (staysOnPage)
            {
                Story.Add("same page");
            }
            else
            {
                Show(reply.Status == HttpStatusCode.Redirect ? await reply.FollowAsync() : reply);
            }
        }

        /// <summary>A server that refused everything would keep both promises.</summary>
        private bool GivesCauseToRefuse(string row) => _form[row + "._remove"] == "true"
            ? _overtaken.Any(change => change.Id == IdOf(row))
            : _form[row + ".Quantity"] == "100" || _form.Fields.Contains((row + ".Cost", ""))
                || _overtaken.Any(change => change.Id == IdOf(row) && _typed.ContainsKey(change));

        private void CheckStored(List<Line> before)
        {
            var stored = site.Lines();
            var fresh = new Queue<Line>(stored.Where(line => !before.Exists(old => old.Id == line.Id)));
            var kept = Rows.FindAll(row => _form[row + "._remove"] == "");
            Assert.Equal(kept.Count, stored.Count);
            foreach (var row in kept)
            {
                if (IdOf(row) == 0)
                {
                    _added[row] = fresh.Dequeue().Id;
                }

                var line = stored.Single(line => line.Id == IdOf(row));
                foreach (var column in view.Columns)
                {
                    var left = _form[$"{row}.{column.Name}"];
                    var isOvertaken = _overtaken.Contains((line.Id, column.Name));
                    var isEdited = _typed.GetValueOrDefault((line.Id, column.Name), left) != left;
                    Assert.False(isOvertaken && isEdited, $"{row}.{column.Name} was changed by both, and no conflict was reported.");
                    var expected = isOvertaken ? column.Read(before.Single(old => old.Id == line.Id)) : left;
                    Assert.Equal($"{row}.{column.Name}={expected}", $"{row}.{column.Name}={column.Read(line)}");
                }

                if (before.Find(old => old.Id == line.Id) is { } old && !_typed.ContainsKey((line.Id, "Cost")))
                {
                    Assert.Equal(old.Cost, line.Cost);
                }
            }

            _typed.Clear();
        }
    }
}
