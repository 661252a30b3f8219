using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ApplicationModels;
using Microsoft.AspNetCore.Routing.Patterns;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Loading;

namespace Prebind.Pages;

/// <summary>One page's place in Prebind: whether it uses it, and its plan, which is made when the app's entities are known.</summary>
internal sealed class PageSetup
{
    private readonly PrebindServices _services;
    private readonly Func<PlanServices, PagePlan> _createPlan;
    private PagePlan? _plan;
    private bool _hasWarnedOfNoSeal;

    public PageSetup(PageApplicationModel page, PrebindServices services)
    {
        _services = services;
        Path = page.AreaName is null ? page.ViewEnginePath : $"/{page.AreaName}:{page.ViewEnginePath}";
        Log = new PageLog(services.Logger, services.Telemetry, Path);
        var members = new PageMembers(page.HandlerType);
        var handlers = page.HandlerMethods.Select(handler => handler.MethodInfo).ToList();
        var globalHooks = GlobalHooksOf(page, services.Options);
        HasAttributes = members.Properties.Concat<MemberInfo>(members.Methods.Select(pair => pair.Method))
            .Any(member => PageMembers.IsMarked(Attribute.GetCustomAttributes(member)))
            || handlers.SelectMany(handler => handler.GetParameters()).Any(Argument.IsPrebinds);
        IsActive = HasAttributes || globalHooks.Count > 0;

        var hookOwners = globalHooks.Select(type => new PageMembers(type)).Append(members);
        var boundByMvc = MvcBinding.TakeOver(page, hookOwners.SelectMany(Hook.NamesSuppliedBy));
        _createPlan = planning => new PagePlan(new PlanContext(planning, members, RouteValuesOf(page)), handlers, globalHooks, boundByMvc);
        NamesReadByGet = new Lazy<string[]>(() => MvcBinding.NamesReadByGet(page, services.Metadata));
    }

    /// <summary>The page's path, which seals and logs name it by.</summary>
    public string Path { get; }

    public PageLog Log { get; }

    public bool HasAttributes { get; }

    /// <summary>Whether anything runs before its handlers.</summary>
    public bool IsActive { get; }

    public Lazy<string[]> NamesReadByGet { get; }

    public PagePlan GetPlan(IServiceProvider scope)
    {
        var planning = _services.Planning.For(scope);
        var plan = _plan;
        if (plan is null || !ReferenceEquals(plan.Services, planning))
        {
            plan = Logged(_createPlan(planning));
            _plan = plan;
        }

        return plan;
    }

    /// <summary>Says once that the page binds a form, but that the tag helper has never run.</summary>
    public void WarnOfNoSeal()
    {
        if (!Interlocked.Exchange(ref _hasWarnedOfNoSeal, true))
        {
            _services.Logger.NoFormSealed(Path);
        }
    }

    private static List<Type> GlobalHooksOf(PageApplicationModel page, PrebindOptions options)
    {
        var path = page.AreaName is null ? page.ViewEnginePath : $"/Areas/{page.AreaName}{page.ViewEnginePath}";
        var applying = options.GlobalHooks.Where(hooks => path.StartsWith(hooks.Folder, StringComparison.OrdinalIgnoreCase));
        return [.. applying.Select(hooks => hooks.Type).Distinct()];
    }

    private static HashSet<string> RouteValuesOf(PageApplicationModel page) =>
        RoutePatternFactory.Parse(page.RouteTemplate?.TrimStart('~') ?? "").Parameters
            .Select(parameter => parameter.Name)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);

    private PagePlan Logged(PagePlan plan)
    {
        if (!IsActive || !_services.Logger.IsEnabled(LogLevel.Debug))
        {
            return plan;
        }

        foreach (var handler in plan.Handlers)
        {
            var before = handler.Preload.Select(step => step.Description);
            var after = handler.BeforeRender.Select(step => step.Description);
            var order = string.Join(", ", [.. before, "the handler", .. after]);
            _services.Logger.HookOrder(Path, handler.Name, order);
        }

        return plan;
    }
}
