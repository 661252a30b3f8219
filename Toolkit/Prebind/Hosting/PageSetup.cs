using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Loading;

namespace Prebind.Hosting;

/// <summary>One page's place in Prebind: whether it uses it, and its plan, which is made when the app's entities are known.</summary>
internal sealed class PageSetup
{
    private readonly PrebindServices _services;
    private readonly Lazy<PagePlan> _plan;
    private readonly Lazy<string[]> _namesReadByGet;

    public PageSetup(PageApplicationModel page, PrebindServices services)
    {
        _services = services;
        Path = page.AreaName is null ? page.ViewEnginePath : $"/{page.AreaName}:{page.ViewEnginePath}";
        var members = new PageMembers(page.HandlerType);
        var handlers = page.HandlerMethods.Select(handler => handler.MethodInfo).ToList();
        var folder = page.AreaName is null ? page.ViewEnginePath : $"/Areas/{page.AreaName}{page.ViewEnginePath}";
        var globalHooks = services.Options.GlobalHooks.Where(hooks => folder.StartsWith(hooks.Folder, StringComparison.OrdinalIgnoreCase))
            .Select(hooks => hooks.Type).Distinct().ToList();
        HasAttributes = members.Properties.Concat<MemberInfo>(members.Methods.Select(pair => pair.Method))
            .Any(member => PageMembers.IsMarked(Attribute.GetCustomAttributes(member)))
            || handlers.SelectMany(handler => handler.GetParameters()).Any(Argument.IsPrebinds);
        IsActive = HasAttributes || globalHooks.Count > 0;

        var boundByMvc = TakeFromMvc(page);
        _namesReadByGet = new(() => NamesReadBy(page, services.Planning.Types.Metadata));
        var routeValues = RoutePatternFactory.Parse(page.RouteTemplate?.TrimStart('~') ?? "").Parameters.Select(parameter => parameter.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        _plan = new(() => Logged(new(new(services.Planning, members, routeValues), handlers, globalHooks, boundByMvc)));
    }

    /// <summary>The page's path, which seals and logs name it by.</summary>
    public string Path { get; }

    public bool HasAttributes { get; }

    /// <summary>Whether anything runs before its handlers.</summary>
    public bool IsActive { get; }

    public bool HasWarnedOfNoSeal { get; set; }

    /// <summary>The query values that MVC binds for the page's GET handlers, which may load what a form shows.</summary>
    public string[] NamesReadByGet => _namesReadByGet.Value;

    public PagePlan GetPlan(IServiceProvider scope)
    {
        _services.Planning.Entities.Initialize(scope);
        return _plan.Value;
    }

    /// <summary>Stops MVC from binding what Prebind supplies, and returns the names that MVC still binds.</summary>
    private static HashSet<string> TakeFromMvc(PageApplicationModel page)
    {
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var property in page.HandlerProperties)
        {
            property.BindingInfo = PageMembers.IsMarked([.. property.Attributes]) ? null : property.BindingInfo;
            names.UnionWith(property.BindingInfo is null ? [] : [property.BindingInfo.BinderModelName ?? property.Name]);
        }

        foreach (var parameter in page.HandlerMethods.SelectMany(handler => handler.Parameters))
        {
            if (Argument.IsPrebinds(parameter.ParameterInfo))
            {
                // MVC asks the predicate first, so the binder is made but never run, and the parameter is not validated.
                parameter.BindingInfo =
                    new() { BindingSource = BindingSource.Custom, BinderType = typeof(MissingSetupBinder), RequestPredicate = _ => false };
            }
            else if (parameter.BindingInfo?.BindingSource is null || parameter.BindingInfo.BindingSource == BindingSource.Form)
            {
                names.Add(parameter.BindingInfo?.BinderModelName ?? parameter.Name);
            }
        }

        return names;
    }

    private static string[] NamesReadBy(PageApplicationModel page, IModelMetadataProvider metadata)
    {
        var parameters = page.HandlerMethods.Where(handler => HttpMethods.IsGet(handler.HttpMethod)).SelectMany(handler => handler.Parameters);
        var properties = page.HandlerProperties.Where(property => property.Attributes.Concat(page.HandlerTypeAttributes)
            .Any(attribute => attribute is FromQueryAttribute or BindPropertyAttribute { SupportsGet: true } or BindPropertiesAttribute { SupportsGet: true }));
        return [.. parameters.Concat<ParameterModelBase>(properties.Where(property => property.BindingInfo is not null))
            .Select(member => (Name: member.BindingInfo?.BinderModelName ?? member.Name, member.BindingInfo, Metadata: metadata.GetMetadataForType(member.ParameterType)))
            .Where(member => (member.BindingInfo?.BindingSource ?? member.Metadata.BindingSource ?? BindingSource.Query).Id is "Query" or "Path" or "ModelBinding")
            .SelectMany(member => RequestValue.QueryNamesOf(member.Name, member.Metadata))];
    }

    private PagePlan Logged(PagePlan plan)
    {
        foreach (var handler in plan.Handlers.Where(_ => IsActive && _services.Logger.IsEnabled(LogLevel.Debug)))
        {
            var order = string.Join(", ", handler.Preload.Select(step => step.Description)
                .Append("the handler").Concat(handler.BeforeRender.Select(step => step.Description)));
            _services.Logger.HookOrder(Path, handler.Name, order);
        }

        return plan;
    }
}
