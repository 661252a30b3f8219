using System.Buffers;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Loading;
using Prebind.Validation;

namespace Prebind.Hosting;

/// <summary>One request to a page that uses Prebind: its targets, and the steps in their order.</summary>
internal sealed class PageRequest : LoadContext
{
    private readonly bool _hasHandler;
    private bool _rendersPage;

    public PageRequest(PageContext context, object page, PageSetup setup, PagePlan plan,
        HandlerPlan handler, bool hasHandler, EntityStore store, PrebindServices prebind)
        : base(context, page, plan.Members, store)
    {
        (Setup, Plan, Handler, _hasHandler, Prebind) = (setup, plan, handler, hasHandler, prebind);
        Binding = new(context, store, prebind.Messages, prebind.Logger, prebind.Options, setup.Path, handler.Name);
        Post = new(this);
        State = new(this);
        Trace = prebind.Inspector.IsEnabled ? new(setup.Path, handler.Name, prebind.Time.GetUtcNow()) : null;
    }

    public PageSetup Setup { get; }

    public PagePlan Plan { get; }

    public HandlerPlan Handler { get; }

    public PrebindServices Prebind { get; }

    public BindContext Binding { get; }

    public IncomingPost Post { get; }

    public RequestState State { get; }

    public Outcome Outcome => field ??= new(Http.Response);

    public RequestSaver Saver => field ??= new(this);

    public List<Target> Targets { get; } = [];

    public HttpContext Http => Context.HttpContext;

    /// <summary>Whether loading and binding ran to their end, so that the handler ran.</summary>
    public bool ReachedHandler { get; private set; }

    public bool HasSealedForm { get; set; }

    public async ValueTask<IActionResult?> LoadAsync()
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.Load");
        Trace?.Hooks.AddRange(Handler.Skipped.Select(skipped => new HookTrace(skipped.Step.Description, default, skipped.Reason)));
        await State.RestoreAsync();
        return await RunAsync(Handler.Preload) ?? SupplyProperties(isLast: false);
    }

    public async ValueTask<IActionResult?> BindAllAsync()
    {
        State.NoteBlanks();
        foreach (var target in Handler.Targets)
        {
            if (await BindAsync(target) is { } refusal)
            {
                return refusal;
            }
        }

        // Another handler's form may be rendered. Its object must be seen as loaded, before this handler changes it.
        foreach (var target in Plan.Targets)
        {
            if (TargetNamed(target.Name) is null && Bag.Get<object>(target.Options.MapTo ?? target.Name) is not null)
            {
                await TargetFor(target).StartAsync();
            }
        }

        return null;
    }

    public async ValueTask<IActionResult?> SupplyArgumentsAsync(IDictionary<string, object?> arguments)
    {
        foreach (var argument in Handler.Arguments)
        {
            (arguments[argument.Name], var refusal) = await argument.ResolveAsync(this);
            if (refusal is not null)
            {
                return refusal;
            }
        }

        ReachedHandler = true;
        return null;
    }

    public override ValueTask PrepareAsync(TargetPlan target) => TargetFor(target).PrepareAsync();

    public override async ValueTask<IActionResult?> BindAsync(TargetPlan target)
    {
        var own = TargetFor(target);
        await own.StartAsync();
        return _hasHandler && own.Plan.BindsFor(Handler.Name) ? await own.BindAsync() : null;
    }

    public async Task<ChangeSet> BindByHandAsync(object value, BindOntoAttribute options)
    {
        if (TargetOf(value) is { } known)
        {
            return known.Plan.Signature == TargetPlan.SignatureOf(options) ? known.Changes
                : throw new InvalidOperationException(
                    $"`{known.Plan.Name}` is bound already, with other rules. An object is bound once in a request.");
        }

        var name = options.Prefix is { Length: > 0 } prefix ? prefix : Plan.Members.NameOf(Page, value) ?? ModelBag.NameOf(value);
        if (TargetNamed(name) is not null)
        {
            throw new InvalidOperationException($"Another object is bound as `{name}` already. Give this one a `Prefix`.");
        }

        var target = new Target(this, Plan.ByHand(value.GetType(), name, options)) { ByHand = value };
        Targets.Add(target);
        await target.StartAsync();
        if (target.Plan.BindsFor(Handler.Name))
        {
            await target.BindAsync();
        }

        return target.Changes;
    }

    public override ChangeSet ChangesOf(string? name) =>
        (name is null ? null : TargetNamed(name))?.Changes ?? Targets.FindAll(target => target.Patch is not null) switch
        {
            [] => ChangeSet.Empty,
            [var only] => only.Changes,
            var several => throw new InvalidOperationException(
                "This post bound several objects, so a `ChangeSet` parameter must say whose it is: "
                + $"name it `{ModelBag.CamelCase(several[0].Plan.Name)}Changes`, or call `this.GetChanges(obj)`."),
        };

    public void AddFormError(string message) => ErrorReporter.AddOnce(Context.ModelState, "", message);

    public Target? TargetOf(object value) => Targets.Find(target => target.Subject.Current == value || target.Subject.Entity == value);

    public Target? TargetNamed(string name)
    {
        foreach (var target in Targets)
        {
            if (target.Plan.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return target;
            }
        }

        return null;
    }

    /// <summary>The target of a name. Where several members declare it, the handler's plan says whose rules count.</summary>
    public Target TargetFor(TargetPlan plan)
    {
        if (TargetNamed(plan.Name) is not { } target)
        {
            Targets.Add(
                target = new(this, Handler.Targets.FirstOrDefault(own => own.Name.Equals(plan.Name, StringComparison.OrdinalIgnoreCase)) ?? plan));
        }

        return target;
    }

    public async ValueTask<IActionResult> PrepareRenderAsync(IActionResult result)
    {
        if (result is not (PageResult or PartialViewResult or ViewResult or ViewComponentResult))
        {
            return result;
        }

        using var activity = Telemetry.Source.StartActivity("Prebind.BeforeRender");
        if ((await RunAsync(Handler.BeforeRender) ?? SupplyProperties(isLast: true)) is { } instead)
        {
            return instead;
        }

        if (Post.Form.Count > 0 && !Targets.Exists(target => target.Journal is { IsSaved: true }))
        {
            var patches = Targets.Select(target => target.Patch).OfType<Patch>();
            RedisplayLimit.Check(Post.Form, patches, Services.GetRequiredService<HtmlEncoder>(), Prebind.Options);
        }

        _rendersPage = result is PageResult;
        Saver.RepeatBlockingErrors();
        foreach (var target in Targets)
        {
            await target.PrepareRenderAsync();
        }

        // PageModel.Partial gives its view a ViewData of its own.
        var viewData = (result as PartialViewResult)?.ViewData ?? (result as ViewResult)?.ViewData ?? (result as ViewComponentResult)?.ViewData;
        foreach (var (name, value) in viewData is null ? [] : Bag.ToArray())
        {
            viewData!.TryAdd(name, value);
        }

        return result;
    }

    public void Complete(IActionResult result)
    {
        State.FollowRedirect();
        if (_rendersPage && !HasSealedForm && !Prebind.HasSeenTagHelper && !Setup.HasWarnedOfNoSeal
            && Targets.Exists(target => target.Plan.Options.Sealed))
        {
            Setup.HasWarnedOfNoSeal = true;
            Prebind.Logger.NoFormSealed(Setup.Path);
        }

        if (Trace is not null)
        {
            FieldTracer.Complete(Trace, this, result);
            Prebind.Inspector.Add(Trace);
        }
    }

    /// <summary>Fills the <c>[FromModel]</c> properties. One that a <c>[BeforeRender]</c> hook supplies waits for it.</summary>
    private NotFoundResult? SupplyProperties(bool isLast)
    {
        foreach (var (property, need) in Plan.Declarations.Needs)
        {
            var value = Bag.Get<object>(need.Name);
            var comesLater = Handler.BeforeRender.Any(step => step.IsSupplierOf(need.Name));
            if (value is not null && (!isLast || comesLater || property.GetValue(Page) is null))
            {
                property.SetValue(Page, value);
            }
            else if (value is null && !need.IsOptional && (isLast || !comesLater))
            {
                return new();
            }
        }

        return null;
    }
}
