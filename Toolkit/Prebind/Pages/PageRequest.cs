using System.Buffers;
using System.Globalization;
using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Saving;
using Prebind.Loading;
using Prebind.Posts;
using Prebind.Rendering;
using Prebind.Rules;
using Prebind.State;
using Prebind.Validation;

namespace Prebind.Pages;

/// <summary>
/// One request to a page that uses Prebind. It makes the parts and gives each the others that it needs, and calls them when Razor Pages
/// does: before the handler, from it, and before the result. No part refers back to it.
/// </summary>
internal sealed class PageRequest
{
    private readonly PageContext _context;
    private readonly PageSetup _setup;
    private readonly PrebindServices _services;
    private readonly PagePlan _plan;
    private readonly HandlerPlan _handler;
    private readonly bool _hasHandler;
    private readonly EntityStore _store;
    private readonly IncomingForm _form;
    private readonly Verdict _verdict;
    private readonly ObjectLoader _loader;
    private readonly Pipeline _pipeline;
    private readonly SaveGuard _guard;
    private readonly RequestTrace? _trace;
    private readonly Drafts? _drafts;
    private FlashValues? _flash;
    private FormSaver? _saver;
    private ViewSealer? _sealer;
    private bool _reachedHandler;

    public PageRequest(PageContext context, object page, MethodInfo? handler, PageSetup setup, PrebindServices services)
    {
        var http = context.HttpContext;
        _context = context;
        _setup = setup;
        _services = services;
        _plan = setup.GetPlan(http.RequestServices);
        _handler = _plan.For(handler);
        _hasHandler = handler is not null;
        _store = new EntityStore(_plan.Services.Entities, _plan.Services.Types, http.RequestServices, http.RequestAborted);
        Values = new PageValues(page, _plan.Members, context.ViewData);
        Ending = new Ending(http.Response);
        _form = new IncomingForm(
            context, _handler.Name, services.Checker, services.Cultures, services.Histories, services.Options, setup.Log);
        _verdict = new Verdict(context.ModelState, _form, Objects, Ending, services.Messages);
        _guard = new SaveGuard(http, _store, _verdict.MayStore, services.Options.Strict, setup.Log);
        _loader = new ObjectLoader(Objects, Values, _plan, _store, _guard, http.RequestServices);
        _pipeline = new Pipeline(context, _handler.Name, _form, _loader, Values, services, setup.Log);
        _trace = services.Inspector.IsEnabled ? new RequestTrace(setup.Path, _handler.Name, services.Time.GetUtcNow()) : null;
        if (_plan.Declarations.Kept is { Length: > 0 } properties)
        {
            var kept = new KeptValues(services.Drafts, new ValuePacker(_store), http, services.Logger, properties);
            _drafts = new Drafts(kept, context, Values, Objects, services.Messages);
        }
    }

    public PageValues Values { get; }

    public BoundObjects Objects { get; } = new();

    public Ending Ending { get; }

    public FlashValues Flash => _flash ??= new FlashValues(_services.Flash, new ValuePacker(_store), Http, _setup.Log);

    /// <summary>The formats that the view's text boxes were written in, by their names.</summary>
    public Dictionary<string, string> Formats => field ??= [];

    /// <summary>The culture to render in. Unsaved text is shown again, so its form keeps the culture that the text was typed in.</summary>
    public CultureInfo ViewCulture => ShowsPostAgain ? _form.Culture : CultureInfo.CurrentCulture;

    private bool ShowsPostAgain => _form.ReadableSeal is { Culture: not null }
        && !(_context.ModelState.IsValid && Objects.All.TrueForAll(bound => bound.Stage is Stage.Saved or Stage.Loaded));

    private HttpContext Http => _context.HttpContext;

    private LoadContext Loading => field ??= new LoadContext
    {
        Action = _context,
        Values = Values,
        Store = _store,
        Objects = Objects,
        Loader = _loader,
        BindAsync = new TargetBinder(_hasHandler ? _handler : null, Objects, _loader, _pipeline, _context).BindAsync,
        Trace = _trace,
    };

    /// <summary>Null for a page whose forms need no seal.</summary>
    private ViewSealer? Sealer => Objects.All.Count + _plan.Targets.Length == 0 && _drafts is null
        ? null
        : _sealer ??= new ViewSealer(Http, new Lazy<FormRenderer>(CreateRenderer, isThreadSafe: false), _services);

    /// <summary>Loads, binds, and fills the handler's parameters. A result ends the request.</summary>
    public async ValueTask<IActionResult?> BeforeHandlerAsync(IDictionary<string, object?> arguments) =>
        await LoadAsync() ?? await BindAllAsync() ?? await SupplyArgumentsAsync(arguments);

    /// <summary>For Prebind.Testing: binds onto the objects that a unit test has put in the bag. No step loads anything.</summary>
    public async Task BindForUnitTestAsync()
    {
        _form.IsOfUnitTest = true;
        foreach (var target in _handler.Targets.Where(target => target.BindsFor(_handler.Name)))
        {
            await _pipeline.BindAsync(target);
        }
    }

    public async Task<ChangeSet> BindByHandAsync(object value, BindOntoAttribute options)
    {
        if (Objects.Of(value) is { } known)
        {
            return known.Target.Signature == Target.SignatureOf(options)
                ? Objects.ChangesOf(known)
                : throw new InvalidOperationException(
                    $"`{known.Target.Name}` is bound already, with other rules. An object is bound once in a request.");
        }

        var name = options.Prefix is { Length: > 0 } prefix ? prefix : _plan.Members.NameOf(Values.Page, value) ?? ModelBag.NameOf(value);
        if (Objects.Named(name) is not null)
        {
            throw new InvalidOperationException($"Another object is bound as `{name}` already. Give this one a `Prefix`.");
        }

        var target = _plan.ByHand(value.GetType(), name, options);
        if (target.BindsFor(_handler.Name))
        {
            await _pipeline.BindAsync(target, value);
        }
        else
        {
            await _loader.TakeAsync(target, value);
        }

        return Objects.ChangesOf(name);
    }

    public Task<bool> TrySaveAsync(Func<EntityStore, BoundObjects, Saver> saverOf)
    {
        var errors = new SaveErrors(_context.ModelState, _services.Messages, _setup.Log);
        _saver ??= new FormSaver(Objects, _form, _verdict, _guard, errors, _pipeline.MapAsync);
        var saver = saverOf(_store, Objects);
        return _saver.TrySaveAsync(saver, saver.ReceiptsFor(_handler.Name, _services.Time, _services.Options));
    }

    public void EndSession(string name)
    {
        var kept = _plan.Declarations.Kept;
        var property = Array.Find(kept, own => own.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw new ArgumentException(
            $"The page has no [KeepInSession] property `{name}`.{Spelling.Suggestion(name, kept.Select(own => own.Name))}", nameof(name));
        _drafts!.Kept.End(property);
    }

    /// <summary>Keeps what outlives the request, and gets a view ready. Returns the result to execute.</summary>
    public async ValueTask<IActionResult?> BeforeResultAsync(IActionResult result)
    {
        if (_drafts is not null && _reachedHandler && !await _drafts.TryKeepAsync(_verdict.IsValid(), _services.Options.MaxDraftSize))
        {
            result = _form.Seal is null ? throw LimitException.DraftSize(_services.Options) : new PageResult();
        }

        var leavesPage = result is IKeepTempDataResult or LocalRedirectResult || Redirect.Of(Http.Response) is not null;
        if (leavesPage && _saver is null)
        {
            _guard.RequireNothingLeftOut();
        }

        var aftermath = new Aftermath(Http, Objects, _form, _verdict, _services, _setup.Log);
        await aftermath.RecordAsync(leavesPage);
        if (result is not PageResult)
        {
            await aftermath.OfferRenewalAsync();
        }

        return IsView(result) ? await BeforeViewAsync(result) : result;
    }

    public Task<ResultExecutedContext> ExecuteAsync(IActionResult result, ResultExecutionDelegate execute) =>
        IsView(result) && Sealer is { } sealer ? sealer.ExecuteAsync(execute) : execute();

    /// <summary>Gives a form its seal, if it needs one.</summary>
    public Task SealAsync(ViewContext view, TagHelperOutput output)
    {
        _services.HasSeenTagHelper = true;
        return Sealer?.SealAsync(view, output) ?? Task.CompletedTask;
    }

    public void AfterResult(IActionResult result)
    {
        _drafts?.AddTabToRedirect();
        _flash?.Send();
        if (result is PageResult && !_services.HasSeenTagHelper && Objects.All.Exists(bound => bound.Target.IsSealed))
        {
            _setup.WarnOfNoSeal();
        }

        if (_trace is { } trace)
        {
            var reply = $"{result.GetType().Name}, status {Http.Response.StatusCode}.";
            new FieldTracer(_form, _context.ModelState).Complete(trace, Objects, reply);
            _services.Inspector.Add(trace);
        }
    }

    private static bool IsView(IActionResult result) => result is PageResult or PartialViewResult or ViewResult or ViewComponentResult;

    private FormRenderer CreateRenderer()
    {
        var urls = new SealedUrls(_plan, Loading.UrlReads, _setup.NamesReadByGet);
        var zone = ShowsPostAgain ? _form.ReadableSeal!.Zone : _services.Options.TimeZone?.Invoke(Http);
        var issuer = new SealIssuer(Http, _setup.Path, urls, _drafts?.Kept, _services.Protector, _services.Time)
        {
            Cultures = _services.Cultures,
            Zone = zone,
        };
        var targets = new FormTargets(_plan, Loading, _form.Url);
        return new FormRenderer(Http, targets, issuer, _form, _services.Messages, _services.Options, _setup.Log)
        {
            Keys = new ActionKeys(_plan, Loading, _form.Url, _setup.NamesReadByGet),
            Notations = new ControlNotations(Formats, zone),
            Resolve = (verb, url) => url.Length == 0 ? _form.Url : _services.Routes.Resolve(Http, verb, url),
            ValueLimit = LimitsFilter.ValueLimitOf(_context),
        };
    }

    private async ValueTask<IActionResult?> LoadAsync()
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.Load");
        _trace?.Hooks.AddRange(_handler.Skipped.Select(skip => new HookTrace(skip.Step.Description, default, skip.Reason)));
        if (_drafts is not null)
        {
            await _form.OpenAsync();
            await _drafts.RestoreAsync(_form.Seal);
        }

        if (_services.Flash.IsWaiting(Http))
        {
            await Flash.ReceiveAsync(Values.Bag);
        }

        Values.PublishRestored();
        _drafts?.ShowTab();
        return await Loading.RunAsync(_handler.Preload) ?? FillProperties(haveLateHooksRun: false);
    }

    private async ValueTask<IActionResult?> BindAllAsync()
    {
        _drafts?.NoteBlanks();
        foreach (var target in _handler.Targets)
        {
            if (await Loading.BindAsync(target) is { } refusal)
            {
                return refusal;
            }
        }

        // Another handler's form may be rendered. Its object must be seen as loaded, before this handler changes it.
        foreach (var target in _plan.Targets)
        {
            if (Objects.Named(target.Name) is null && Values.Bag.Get<object>(target.Options.MapTo ?? target.Name) is not null)
            {
                await _loader.LoadAsync(target);
            }
        }

        return null;
    }

    private async ValueTask<IActionResult?> SupplyArgumentsAsync(IDictionary<string, object?> arguments)
    {
        foreach (var argument in _handler.Arguments)
        {
            var (value, refusal) = await argument.ResolveAsync(Loading);
            if (refusal is not null)
            {
                return refusal;
            }

            arguments[argument.Name] = value;
        }

        _reachedHandler = true;
        return null;
    }

    private async ValueTask<IActionResult> BeforeViewAsync(IActionResult result)
    {
        using var activity = Telemetry.Source.StartActivity("Prebind.BeforeRender");
        if ((await Loading.RunAsync(_handler.BeforeRender) ?? FillProperties(haveLateHooksRun: true)) is { } instead)
        {
            return instead;
        }

        if (_form.Values.Count > 0 && !Objects.All.Exists(bound => bound.Stage == Stage.Saved))
        {
            RedisplayLimit.Check(Http.Request, _form.Values, Objects.Patches, _services.Options);
        }

        _verdict.RepeatBlockingErrors();
        _verdict.AskForFilesAgain();
        var redisplay = new Redisplay(Values, _loader, _context.ModelState);
        foreach (var bound in Objects.All)
        {
            await redisplay.PrepareAsync(bound);
        }

        // PageModel.Partial gives its view a ViewData of its own.
        var viewData = (result as PartialViewResult)?.ViewData ?? (result as ViewResult)?.ViewData
            ?? (result as ViewComponentResult)?.ViewData;
        if (viewData is not null)
        {
            foreach (var (name, value) in Values.Bag.ToArray())
            {
                viewData.TryAdd(name, value);
            }
        }

        return result;
    }

    private NotFoundResult? FillProperties(bool haveLateHooksRun) =>
        Values.FillProperties(_plan.Declarations.Needs, _handler.BeforeRender, haveLateHooksRun) ? null : new NotFoundResult();
}
