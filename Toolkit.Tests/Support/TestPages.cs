using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.ApplicationParts;
using Microsoft.AspNetCore.Mvc.Razor.Internal;
using Microsoft.AspNetCore.Razor.Hosting;

namespace Toolkit.Tests.Support;

/// <summary>Offers a test's page models to Razor Pages as compiled pages.</summary>
public sealed class TestPages : ApplicationPart, IRazorCompiledItemProvider
{
    private readonly List<RazorCompiledItem> _items = [];
    private readonly Dictionary<string, Delegate> _views = [];

    public override string Name => nameof(TestPages);

    public IEnumerable<RazorCompiledItem> CompiledItems => _items;

    public static Func<IHtmlContent> Encode(Func<FormattableString> markup) => () =>
        markup() is var text ? new HtmlFormattableString(text.Format, text.GetArguments()) : HtmlString.Empty;

    /// <summary>Joins one piece of markup for each item.</summary>
    public static IHtmlContent Each<T>(IEnumerable<T> items, Func<T, int, FormattableString> markup) =>
        new HtmlContentBuilder([.. items.Select((item, i) => Encode(() => markup(item, i))())]);

    /// <summary>A POST form that leads to <paramref name="action"/>, written by Razor so that the tag helpers see it.</summary>
    public static IHtmlContent Form(IHtmlHelper html, string action, Func<FormattableString> fields) =>
        html.PartialAsync("/Views/FormTo.cshtml", (action, Encode(fields))).GetAwaiter().GetResult();

    public void Add<TPage>(string name, string route, Func<TPage, IHtmlHelper<TPage>, Task<IHtmlContent>> view)
    {
        _items.Add(new Item($"/Pages/{name}.cshtml", typeof(Host<TPage>), route));
        _views[$"/{name}"] = view;
    }

    private sealed class Item(string path, Type type, string route) : RazorCompiledItem
    {
        public override string Identifier => path;

        public override string Kind => "mvc.1.0.razor-page";

        public override IReadOnlyList<object> Metadata => [new RazorCompiledItemMetadataAttribute("RouteTemplate", route)];

        public override Type Type => type;
    }

    private sealed class Host<TPage> : Page
    {
        [RazorInject]
        public IHtmlHelper<TPage> Html { get; set; } = null!;

        [RazorInject]
        public TestPages Pages { get; set; } = null!;

        public TPage Model => (TPage)PageContext.ViewData.Model!;

        public override async Task ExecuteAsync() =>
            Write(
                await ((Func<TPage, IHtmlHelper<TPage>, Task<IHtmlContent>>)Pages._views[PageContext.ActionDescriptor.ViewEnginePath])(Model, Html));
    }
}
