using System.Data.Common;
using System.Data.SqlTypes;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.Data.SqlClient;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace Toolkit.Tests.Saving;

/// <summary>No SQL Server runs here. These tests hold what its provider sends, and what becomes of its errors.</summary>
public class SqlServerTests
{
    private readonly SqlServerStandIn _server = new();

    public class Ledger
    {
        public int Id { get; set; }

        public List<Posting> Postings { get; set; } = [];
    }

    public class Posting
    {
        public int Id { get; set; }

        public int LedgerId { get; set; }

        public string Text { get; set; } = "old";
    }

    public class EditLedger(Depot<Ledger> db) : PageModel
    {
        [BindOnto]
        public Ledger Ledger { get; set; } = default!;

        [Preload]
        public Ledger LoadLedger(int id)
        {
            var entry = db.Attach(new Ledger { Id = 1, Postings = [.. Enumerable.Range(1, id).Select(key => new Posting { Id = key })] });
            entry.Collection(ledger => ledger.Postings).IsLoaded = true;
            return entry.Entity;
        }

        public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    [Fact]
    public async Task Update_is_valid_TSQL_with_the_loaded_value_in_its_WHERE()
    {
        _server.Answer = command => Updates(command, matches: true);
        await using var site = Start();

        await (await site.OpenAsync()).Set("Postings[0].Text", "new").SaveAsync();

        Assert.Matches(@"WHERE \[Id\] = @\w+ AND \[Text\] = @\w+;", Assert.Single(_server.Commands).Text);
        AssertValid();
    }

    [Fact]
    public async Task Rows_that_do_not_match_are_locked_and_read_within_the_limit_on_parameters()
    {
        _server.Answer = command => command.CommandText.StartsWith("SELECT", StringComparison.Ordinal)
            ? [[.. command.Parameters.Cast<DbParameter>().Select(key => new[] { key.Value!, "old" })]]
            : Updates(command, matches: _server.Commands.Count > 1);
        await using var site = Start();
        var form = await site.OpenAsync("/Edit/2200");

        await form.Script("[name$=Text]", input => input.SetAttribute("value", "new")).SaveAsync();

        Assert.Equal(2, _server.Commands.Count(command => command.Text.Contains("WITH (UPDLOCK)", StringComparison.Ordinal)));
        AssertValid();
    }

    [Theory]
    [InlineData(2601, "Cannot insert duplicate key row in object 'dbo.Posting' with unique index 'IX_Posting_Text'.", "This Text is already in use.")]
    [InlineData(547, "The UPDATE statement conflicted with the CHECK constraint \"CK\".", "does not accept this value for Text")]
    [InlineData(547, "The UPDATE statement conflicted with the FOREIGN KEY constraint \"FK\".", "a related record is missing")]
    [InlineData(220, "Arithmetic overflow error for data type tinyint, value = 300.", "does not accept this value for Text")]
    [InlineData(242, "The conversion resulted in an out-of-range value.", "does not accept this value for Text")]
    [InlineData(2628, "String or binary data would be truncated in table 'Posting', column 'Text'.", "does not accept this value for Text")]
    [InlineData(-1, "SqlDateTime overflow.", "does not accept this value for Text")]
    [InlineData(-3, "Parameter value '1000' is out of range.", "does not accept this value for Text")]
    public async Task Error_is_shown_on_the_form(int number, string message, string shown)
    {
        _server.Answer = _ => throw (number switch
        {
            -1 => new SqlTypeException(message),
            -3 => new ArgumentException(message),
            _ => (Exception)ServerError(number, message),
        });
        await using var site = Start();

        var again = await (await site.OpenAsync()).Set("Postings[0].Text", "new").FailAsync();

        Assert.Contains(shown, Assert.Single(again.Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Error_that_no_input_causes_is_thrown()
    {
        _server.Answer = _ => throw ServerError(208, "Invalid object name 'Posting'.");
        await using var site = Start();
        var form = (await site.OpenAsync()).Set("Postings[0].Text", "new");

        await Assert.ThrowsAsync<DbUpdateException>(() => form.SubmitAsync());
    }

    private static IEnumerable<object[][]> Updates(DbCommand command, bool matches) =>
        Regex.Matches(command.CommandText, "^UPDATE", RegexOptions.Multiline).Select(_ => matches ? [[1]] : Array.Empty<object[]>());

    /// <summary>SqlClient lets nobody else create its exception.</summary>
    private static SqlException ServerError(int number, string message)
    {
        const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;
        var error = Activator.CreateInstance(typeof(SqlError), Hidden, null, [number, (byte)0, (byte)16, "", message, "", 1, null], null);
        var errors = Activator.CreateInstance(typeof(SqlErrorCollection), nonPublic: true);
        typeof(SqlErrorCollection).GetMethod("Add", Hidden)!.Invoke(errors, [error]);
        return (SqlException)typeof(SqlException).GetMethod("CreateException", Hidden, [typeof(SqlErrorCollection), typeof(string)])!
            .Invoke(null, [errors, ""])!;
    }

    private void AssertValid() => Assert.All(_server.Commands, command =>
    {
        new TSql160Parser(initialQuotedIdentifiers: true).Parse(new StringReader(command.Text), out var errors);
        Assert.Empty(errors);
        Assert.InRange(command.Parameters, 1, 2098);
    });

    private Site Start()
    {
        var site = Site.Of<EditLedger>((page, _) => $"{TestPages.Each(page.Ledger.Postings, (_, i) => $"<input name='Postings[{i}].Text' value='old'>")}");
        site.Strictly().AddsDb = false;
        site.Options = options => options.MaxRows = 3000;
        site.Setup = services => services
            .AddSingleton(new DepotSetup<Ledger> { Map = model => model.Entity<Posting>().HasIndex(posting => posting.Text).IsUnique() })
            .AddDbContext<Depot<Ledger>>(options => options.UseSqlServer("Server=127.0.0.1,9", own => own.MaxBatchSize(1000)).AddInterceptors(_server)
                .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning)));
        return site;
    }
}
