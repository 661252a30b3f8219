using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.Routing;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;

namespace Prebind.Pages;

/// <summary>MVC's HTML generator, which also notes each text box's format. The markup does not tell that 20 means 20%.</summary>
internal sealed class FormatRecorder(
    IAntiforgery antiforgery,
    IOptions<MvcViewOptions> options,
    IModelMetadataProvider metadata,
    IUrlHelperFactory urls,
    HtmlEncoder encoder,
    ValidationHtmlAttributeProvider validation)
    : DefaultHtmlGenerator(antiforgery, options, metadata, urls, encoder, validation)
{
    /// <summary>An app's own generator stays. Its formats are then told from the model and the text shown.</summary>
    public static void AddTo(IServiceCollection services)
    {
        var generators = services.Where(service => service.ServiceType == typeof(IHtmlGenerator) && !service.IsKeyedService).ToList();
        if (generators is [{ } only] && only.ImplementationType == typeof(DefaultHtmlGenerator))
        {
            services.Replace(ServiceDescriptor.Singleton<IHtmlGenerator, FormatRecorder>());
        }
    }

    public override TagBuilder GenerateTextBox(
        ViewContext viewContext, ModelExplorer modelExplorer, string expression, object value, string format, object htmlAttributes)
    {
        var tag = base.GenerateTextBox(viewContext, modelExplorer, expression, value, format, htmlAttributes);

        // An editor template passes no model and no format, and a value that it has formatted already.
        var knowsFormat = modelExplorer is null
            ? format is not null || value is not (null or string)
            : modelExplorer.ModelType != typeof(string);
        if (knowsFormat && tag.Attributes.TryGetValue("name", out var name) && name is not null)
        {
            PageVisit.Of(viewContext.HttpContext)?.Request?.Formats[name] = format ?? "";
        }

        return tag;
    }
}
