using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Loading;

namespace Prebind.Pages;

/// <summary>What MVC binds on a page, beside Prebind.</summary>
internal static class MvcBinding
{
    /// <summary>Stops MVC from binding what Prebind supplies, and returns the names that MVC still binds from a form.</summary>
    /// <param name="page">The page.</param>
    /// <param name="suppliedByHooks">The names of hooks' values. <c>[BindProperties]</c> must not reach their properties.</param>
    public static HashSet<string> TakeOver(PageApplicationModel page, IEnumerable<string> suppliedByHooks)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var property in page.HandlerProperties)
        {
            var isBoundByClass = property.BindingInfo is not null && !property.Attributes.OfType<IBindingSourceMetadata>().Any();
            if (PageMembers.IsMarked([.. property.Attributes])
                || (isBoundByClass && suppliedByHooks.Contains(property.Name, StringComparer.OrdinalIgnoreCase)))
            {
                property.BindingInfo = null;
            }
            else if (property.BindingInfo is not null)
            {
                names.Add(NameOf(property));
            }
        }

        foreach (var parameter in page.HandlerMethods.SelectMany(handler => handler.Parameters))
        {
            if (Argument.IsPrebinds(parameter.ParameterInfo))
            {
                // MVC asks the predicate first, so the binder is made but never run, and the parameter is not validated.
                parameter.BindingInfo = new BindingInfo
                {
                    BindingSource = BindingSource.Custom,
                    BinderType = typeof(MissingSetupBinder),
                    RequestPredicate = _ => false,
                };
            }
            else if (parameter.BindingInfo?.BindingSource is null || parameter.BindingInfo.BindingSource == BindingSource.Form)
            {
                names.Add(NameOf(parameter));
            }
        }

        return names;
    }

    /// <summary>The URL values that MVC binds for the page's GET handlers, which may load what a form shows.</summary>
    public static string[] NamesReadByGet(PageApplicationModel page, IModelMetadataProvider provider)
    {
        var parameters = page.HandlerMethods.Where(handler => HttpMethods.IsGet(handler.HttpMethod))
            .SelectMany(handler => handler.Parameters);
        var properties = page.HandlerProperties
            .Where(property => property.BindingInfo is not null && property.Attributes.Concat(page.HandlerTypeAttributes).Any(BindsOnGet));
        var names = new List<string>();
        foreach (var member in parameters.Concat<ParameterModelBase>(properties))
        {
            var metadata = provider.GetMetadataForType(member.ParameterType);
            var source = member.BindingInfo?.BindingSource ?? metadata.BindingSource ?? BindingSource.ModelBinding;
            if (source == BindingSource.ModelBinding || source == BindingSource.Query || source == BindingSource.Path)
            {
                names.AddRange(RequestValue.UrlNamesOf(NameOf(member), metadata));
            }
        }

        return [.. names];
    }

    private static string NameOf(ParameterModelBase member) => member.BindingInfo?.BinderModelName ?? member.Name;

    private static bool BindsOnGet(object attribute) =>
        attribute is FromQueryAttribute or BindPropertyAttribute { SupportsGet: true } or BindPropertiesAttribute { SupportsGet: true };
}
