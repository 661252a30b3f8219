using System.Globalization;
using System.Text.Json;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.RazorPages.Infrastructure;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;

namespace Benchmarks;

/// <summary>Binding and validating one parsed post onto a freshly made object, three ways.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "BenchmarkDotNet calls the clean-up.")]
public class BindingBenchmarks
{
    private App _app = null!;
    private FormCollection _form = null!;
    private CompiledPageActionDescriptor _action = null!;
    private HandlerMethodDescriptor _handler = null!;
    private IAsyncPageFilter _filter = null!;
    private IList<IValueProviderFactory> _valueProviders = null!;
    private IModelMetadataProvider _metadata = null!;
    private RouteValueDictionary _route = null!;
    private long _length;
    private int _rows;

    [Params("20 fields, seal open", "20 fields", "100 rows", "1000 rows", "1000 rows, 1 change", "10000 rows")]
    public string Work { get; set; } = "";

    [GlobalSetup]
    public async Task SetUpAsync()
    {
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.GetCultureInfo("en-US");
        _app = new(hasDatabase: false);
        _rows = Work.Contains("rows", StringComparison.Ordinal) ? int.Parse(Work.Split(' ')[0], CultureInfo.InvariantCulture) : 0;
        _route = new() { ["id"] = $"{_rows}" };
        var fields = await _app.FillAsync($"/Bind/{_rows}", name => !Work.EndsWith("1 change", StringComparison.Ordinal)
            || name == "Input.Lines[500].Quantity");
        _length = fields.Sum(field => field.Key.Length + field.Value.Length + 2);
        _form = new(fields.GroupBy(field => field.Key)
            .ToDictionary(group => group.Key, group => new StringValues([.. group.Select(field => field.Value)]), StringComparer.OrdinalIgnoreCase));
        _action = _app.Services.GetRequiredService<IActionDescriptorCollectionProvider>().ActionDescriptors.Items
            .OfType<CompiledPageActionDescriptor>().Single(page => page.ViewEnginePath == "/Bind");
        _handler = _action.HandlerMethods.Single(handler => handler.HttpMethod == "Post");
        _filter = _action.FilterDescriptors.Select(filter => filter.Filter).OfType<IAsyncPageFilter>()
            .Single(filter => filter.GetType().Assembly == typeof(ModelBag).Assembly);
        _valueProviders = _app.Services.GetRequiredService<IOptions<MvcOptions>>().Value.ValueProviderFactories;
        _metadata = _app.Services.GetRequiredService<IModelMetadataProvider>();
        _app.Protection.Remembers = Work.EndsWith("seal open", StringComparison.Ordinal);

        string[] results = [Describe(await Stock()), Describe(await Prebind()), Describe(await Hand())];
        if (results.Distinct().Count() != 1 || results[0] == Describe(NewPage()))
        {
            throw new InvalidOperationException($"The three ways must give the same changed object:\n{string.Join('\n', results)}");
        }
    }

    [GlobalCleanup]
    public async Task CleanUpAsync() => await _app.DisposeAsync();

    [Benchmark(Baseline = true)]
    public async Task<BindModel> Stock()
    {
        var page = NewPage();
        await page.BindStockAsync();
        return page;
    }

    [Benchmark]
    public async Task<BindModel> Prebind()
    {
        var page = NewPage();
        await _filter.OnPageHandlerSelectionAsync(new(page.PageContext, [], page) { HandlerMethod = _handler });
        await page.OnPostAsync();
        return page;
    }

    [Benchmark]
    public Task<BindModel> Hand()
    {
        var page = NewPage();
        if (page.Input is Order order)
        {
            ByHand.Bind(_form, order);
        }
        else
        {
            ByHand.Bind(_form, (Customer)page.Input);
        }

        return Task.FromResult(page);
    }

    // The stock binder makes new rows, which have no keys, so the rows' keys are not compared.
    private static string Describe(BindModel page)
    {
        (page.Input as Order)?.Lines.ForEach(line => line.Id = 0);
        return $"{page.ModelState.IsValid} {JsonSerializer.Serialize(page.Input)}";
    }

    private BindModel NewPage()
    {
        var http = new DefaultHttpContext
        {
            RequestServices = _app.Services,
            Request = { Host = new("127.0.0.1"), Method = "POST", ContentType = "application/x-www-form-urlencoded", Form = _form },
        };
        http.Request.ContentLength = _length;
        var context = new PageContext(new(http, new(_route), _action)) { ActionDescriptor = _action, ValueProviderFactories = _valueProviders };
        context.ViewData = new ViewDataDictionary(_metadata, context.ModelState);
        return new() { PageContext = context, Input = _rows == 0 ? new Customer { Id = 1 } : Order.Of(_rows) };
    }
}
