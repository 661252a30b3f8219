using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Loading;

/// <summary>Loads the entity of a <see cref="FromDbAttribute"/> member.</summary>
internal sealed class EntityStep : LoadStep
{
    private FromDbAttribute _options = null!;
    private TypeModel _type = null!;
    private UrlKey _key = null!;
    private bool _isOptional;
    private StoredLink? _parentLink;

    /// <summary>The member that has the attribute.</summary>
    public required string Owner { get; init; }

    /// <summary>Whether the request loads other entities too, so that a bare <c>id</c> may be another's.</summary>
    public bool HasCompany { get; set; }

    public static EntityStep For(
        PlanContext page, string owner, string name, Type type, FromDbAttribute options, bool allowsNull, int order)
    {
        var model = page.Services.Types[type];
        if (model.Stored is not { IsEntity: true })
        {
            var failure = page.Services.Entities.Failure;
            throw new InvalidOperationException(
                $"`{owner}`: [FromDb] needs an entity, but no registered DbContext maps `{type.Name}` with a key. "
                + (failure is null ? "Register its context with `AddDbContext`." : "One could not be created; see the inner exception."),
                failure);
        }

        Array.ForEach(options.Include, path => CheckInclude(owner, model, path));
        return new()
        {
            Description = $"{name} (from the database)",
            Supplies = new Supply(name, type),
            Rank = (Phases.Entity, order),
            Needs = options.Parent is { } parent ? [new(parent, typeof(object), IsOptional: false)] : [],
            _options = options,
            _type = model,
            _key = new(owner, name, model, options.Key),
            Owner = owner,
            _isOptional = allowsNull,
        };
    }

    /// <summary>Whether this step does all that another for the same name asks.</summary>
    public bool Serves(EntityStep other)
    {
        var asked = other._options;
        return (asked.Key is null || asked.Key == _options.Key)
            && (asked.Parent is null || asked.Parent == _options.Parent)
            && (asked.Policy is null || asked.Policy == _options.Policy)
            && (_options.CreateIfNoKey || !asked.CreateIfNoKey)
            && !asked.Include.Except(_options.Include).Any();
    }

    /// <summary>Finds the foreign key to the parent, once the parent's type is known.</summary>
    public void ResolveParent(Type parent, PlanServices services)
    {
        var links = services.Entities.LinksBetween(_type.Type, parent);
        _parentLink = links.Count == 1
            ? links[0]
            : links.FirstOrDefault(link => _options.Parent!.Equals(link.Navigation, StringComparison.OrdinalIgnoreCase));
        if (_parentLink is null)
        {
            var cause = links.Count == 0
                ? $"no foreign key to `{parent.Name}`."
                : $"several foreign keys to `{parent.Name}`. Give the parent the name of the navigation that is meant.";
            throw new InvalidOperationException($"`{Owner}`: `Parent` names `{_options.Parent}`, but `{_type.Type.Name}` has {cause}");
        }
    }

    public override async ValueTask<IActionResult?> RunAsync(LoadContext context)
    {
        var values = context.Values;
        var name = Supplies!.Name;
        var parent = _options.Parent is null ? null : values.Bag.Get<object>(_options.Parent);
        var texts = _key.Find(context.FromRoute, context.FromQuery, HasCompany ? context.UsedKeys : null);

        // Flash or session may stand in for a key that the URL lacks, but not for the checks.
        var entity = texts is null ? Restored(values.Bag) : await FindAsync(texts, context);
        var isCreated = entity is null && texts is null && _options.CreateIfNoKey;
        if (isCreated)
        {
            entity = context.Store.CreateProxy(_type) ?? _type.Create();
            values.NoteCreated(entity);
        }

        if (entity is null)
        {
            return texts is null && _isOptional && values.Publish(name, null) ? null : new NotFoundResult();
        }

        if (isCreated && parent is not null)
        {
            context.Store.SetParent(entity, _parentLink!, parent);
        }
        else if (_parentLink is not null && (parent is null || !BelongsTo(parent, entity, context)))
        {
            return new NotFoundResult();
        }

        if (!await MeetsPolicyAsync(entity, context))
        {
            return new StatusCodeResult(StatusCodes.Status403Forbidden);
        }

        values.Publish(name, entity);
        return null;
    }

    /// <summary>The key that this step would take from another of the page's URLs.</summary>
    public object?[]? KeyIn(UrlValues url, HashSet<string> used) =>
        _key.Find(name => RouteSlashes.Unescape(url.FromRoute(name)), url.FromQuery, HasCompany ? used : null) is { } texts
            ? _key.Parse(texts)
            : null;

    /// <summary>Whether it would let this user have the entity, as far as this request has loaded its parent.</summary>
    public async ValueTask<bool> AllowsAsync(object entity, LoadContext context)
    {
        var parent = _options.Parent is null ? null : context.Values.Bag.Get<object>(_options.Parent);
        return (parent is null || BelongsTo(parent, entity, context)) && await MeetsPolicyAsync(entity, context);
    }

    private async ValueTask<object?> FindAsync(string?[] texts, LoadContext context)
    {
        foreach (var meaning in RouteSlashes.MeaningsOf(texts, context.Http))
        {
            if (_key.Parse(meaning) is { } key && await context.Store.FindAsync(_type.Type, key, _options.Include) is { } entity)
            {
                return entity;
            }
        }

        return null;
    }

    private object? Restored(ModelBag bag)
    {
        var value = bag.Get<object>(Supplies!.Name);
        return _type.Type.IsInstanceOfType(value) ? value : null;
    }

    private async ValueTask<bool> MeetsPolicyAsync(object entity, LoadContext context)
    {
        if (_options.Policy is null)
        {
            return true;
        }

        var authorization = context.Services.GetRequiredService<IAuthorizationService>();
        return (await authorization.AuthorizeAsync(context.Http.User, entity, _options.Policy)).Succeeded;
    }

    private bool BelongsTo(object parent, object entity, LoadContext context) =>
        _parentLink!.Properties.Zip(_parentLink.PrincipalKey).All(pair =>
            context.Store.ValueOf(entity, pair.First) is { } own && Digest.Same(own, context.Store.ValueOf(parent, pair.Second)));

    private static void CheckInclude(string owner, TypeModel type, string path)
    {
        foreach (var name in path.Split('.'))
        {
            var navigations = type.Properties.Where(property => property.Stored is { IsColumn: false }).ToList();
            var shape = navigations.Find(property => property.Name == name)?.Shape ?? throw new InvalidOperationException(
                $"`{owner}`: `Include` names `{path}`, but `{type.Type.Name}` has no navigation `{name}`."
                + Spelling.Suggestion(name, navigations.Select(property => property.Name)));
            type = (shape.Kind == ShapeKind.Rows ? shape.Element : shape).Model;
        }
    }
}
