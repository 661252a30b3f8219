using System.Globalization;
using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Prebind.Loading;

/// <summary>A hook's parameter that MVC's binders fill: from the route, then the query, or from the source that it names.</summary>
internal sealed class RequestValue
{
    private readonly ParameterInfo _parameter;
    private readonly ParameterBinder _parameterBinder;
    private readonly ParameterDescriptor _descriptor;
    private readonly ModelMetadata _metadata;
    private readonly IModelBinder _binder;
    private readonly BindingSource? _source;
    private readonly string _name;
    private readonly string[] _urlNames;
    private readonly bool _isOptional;
    private readonly bool _isInRoute;

    public RequestValue(ParameterInfo parameter, PlanContext page, string owner)
    {
        _parameter = parameter;
        _parameterBinder = page.Services.Binder;
        _metadata = ((ModelMetadataProvider)page.Services.Types.Metadata).GetMetadataForParameter(parameter);
        var info = BindingInfo.GetBindingInfo(parameter.GetCustomAttributes(true), _metadata);
        _source = info?.BindingSource;
        if (_source is null && (_metadata.ElementMetadata ?? _metadata).IsComplexType)
        {
            throw new InvalidOperationException(
                $"`{owner}`: `{parameter.ParameterType.Name}` is neither a simple value nor a registered service. "
                + "To take it from the model bag, mark it [FromModel].");
        }

        _name = info?.BinderModelName ?? parameter.Name!;
        _descriptor = new() { Name = parameter.Name!, ParameterType = parameter.ParameterType, BindingInfo = info };
        _binder = page.Services.Types.Binders.CreateBinder(new() { BindingInfo = info, Metadata = _metadata, CacheToken = _descriptor });
        var readsUrl = _source is null || _source == BindingSource.Query || _source == BindingSource.Path;
        _urlNames = readsUrl ? [.. UrlNamesOf(_name, _metadata)] : [];
        _isOptional = PageMembers.AllowsNull(parameter) || parameter.HasDefaultValue;
        _isInRoute = _source == BindingSource.Path || (_source is null && page.RouteValues.Contains(_name));
    }

    // The container claims to serve every IEnumerable<T>.
    public static bool IsService(Type type, PlanServices services) =>
        services.Registered.IsService(
            type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IEnumerable<>) ? type.GenericTypeArguments[0] : type);

    /// <summary>The names under which MVC's binders look for a value. An object's members count without its prefix too.</summary>
    public static IEnumerable<string> UrlNamesOf(string name, ModelMetadata metadata) =>
        metadata is { IsComplexType: true, IsEnumerableType: false }
            ? [name, .. metadata.Properties.Select(member => member.BinderModelName ?? member.PropertyName!)]
            : [name];

    public async ValueTask<(object?, IActionResult?)> ResolveAsync(LoadContext context)
    {
        Array.ForEach(_urlNames, context.UrlReads.Note);
        var action = new ActionContext(context.Http, context.Action.RouteData, context.Action.ActionDescriptor, new());
        var isPosted = _source == BindingSource.Form || _source == BindingSource.FormFile;
        var result = await _parameterBinder.BindModelAsync(
            action, _binder, await ValuesAsync(action, isPosted), _descriptor, _metadata, value: null, container: null);
        var fallback = _parameter.HasDefaultValue ? _parameter.DefaultValue : null;
        var value = result.IsModelSet ? result.Model : fallback;

        // What the user typed into a form is answered on the form, as long as the hook can run.
        if (isPosted && (value is not null || _isOptional))
        {
            context.Action.ModelState.Merge(action.ModelState);
        }
        else if (!action.ModelState.IsValid || (value is null && !_isOptional))
        {
            var cause = action.ModelState.Values.SelectMany(entry => entry.Errors)
                .FirstOrDefault(error => error.ErrorMessage.Length > 0)?.ErrorMessage;
            return (null, _isInRoute && result.Model is null ? new NotFoundResult() : new ContentResult
            {
                StatusCode = StatusCodes.Status400BadRequest,
                ContentType = "text/plain; charset=utf-8",
                Content = $"The value `{_name}` is missing or not valid. {cause}".TrimEnd(),
            });
        }

        return (value, null);
    }

    private static async ValueTask<IValueProvider> ValuesAsync(ActionContext action, bool isPosted)
    {
        if (isPosted)
        {
            return await CompositeValueProvider.CreateAsync(action, [new FormValueProviderFactory(), new FormFileValueProviderFactory()]);
        }

        return new CompositeValueProvider
        {
            new RouteValueProvider(BindingSource.Path, action.RouteData.Values),
            new QueryStringValueProvider(BindingSource.Query, action.HttpContext.Request.Query, CultureInfo.InvariantCulture),
        };
    }
}
