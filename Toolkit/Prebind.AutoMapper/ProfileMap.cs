using AutoMapper;
using AutoMapper.Internal;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Changes;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using static Prebind.MemberMaps;
using MemberPath = Prebind.Metadata.MemberPath;

namespace Prebind;

/// <summary>
/// A pair of AutoMapper maps, and what their configuration tells of each member. <see cref="WayBack"/> runs them for a post.
/// </summary>
internal sealed class ProfileMap : FormMap
{
    private readonly List<MemberPath> _reads = [];
    private readonly Dictionary<Member, MemberMap> _sources = [];
    private readonly List<MemberMap> _sinks;
    private readonly bool _hasReadableWayBack;

    /// <summary>Whether this map, or one around it, has an action that may reorder the form's rows.</summary>
    private readonly bool _mayReorder;

    public ProfileMap(
        IGlobalConfiguration configuration, TypeModel entity, TypeModel form, string owner, ProfileMap? outer = null, bool isRow = false)
        : base(entity, form)
    {
        var forth = configuration.ResolveTypeMap(entity.Type, form.Type) ?? throw NoMap(owner, entity, form);
        var back = configuration.ResolveTypeMap(form.Type, entity.Type);
        if (back is null && (outer is null || isRow))
        {
            throw NoMap(owner, form, entity);
        }

        _sinks = back is null ? [] : [.. MapsOf(back)];
        _hasReadableWayBack = back is not null && !HasActions(back) && _sinks.TrueForAll(IsReadable);
        _mayReorder = HasActions(forth) || outer is { _mayReorder: true };
        foreach (var member in form.Properties.Where(member => !member.Attributes.OfType<FormOnlyAttribute>().Any()))
        {
            var source = MapsOf(forth).FirstOrDefault(map => member.Name.Equals(map.DestinationName, StringComparison.OrdinalIgnoreCase));
            if (source is not null)
            {
                _sources[member] = source;
                _reads.AddRange(ChainsOf(source).Select(chain => PathOf(entity, chain, allowsRest: true)).OfType<MemberPath>());
            }

            var sink = _sinks.Find(map => ChainsOf(map) is [[{ } only]] && only == member.Name && IsPlain(map));
            var path = sink switch
            {
                null => null,
                PathMap nested => PathOf(entity, nested.MemberPath.Members.Select(step => step.Name), allowsRest: false),
                _ => PathOf(entity, [sink.DestinationName], allowsRest: false),
            };
            if (path is not null && LinkOf(configuration, member, path, source, owner) is { } link)
            {
                Links[member] = link;
            }
            else if (member.Shape.Kind == ShapeKind.Rows && IsReadOnTheWayBack(member))
            {
                throw new InvalidOperationException(
                    $"`{owner}`: `{form.Type.Name}.{member.Name}` must map back straight to a collection of the entity, "
                    + "so that its rows can be edited in place.");
            }
        }
    }

    public override IEnumerable<MemberPath> Reads => _reads.Concat(base.Reads);

    public override object ToForm(object entity, IServiceProvider services) =>
        services.GetRequiredService<IMapper>().Map(entity, Entity.Type, Form.Type);

    public override object? CreateBlank(IServiceProvider services)
    {
        try
        {
            return base.CreateBlank(services);
        }
        catch (AutoMapperMappingException)
        {
            // A resolver may count on navigations that a blank entity lacks. The form's own blank serves then.
            return null;
        }
    }

    public override bool Fills(Member member) => _sources.ContainsKey(member);

    public override bool MapsOneWay(Member member) => _hasReadableWayBack && Fills(member) && !IsReadOnTheWayBack(member);

    public override Property? MemberWith(Property key) =>
        (Property?)_sources.FirstOrDefault(own => IsPlain(own.Value) && ChainsOf(own.Value) is [[{ } only]] && only == key.Name).Key
        ?? (_sources.Count == 0 || Form.Find(key.Name) is { } named && Fills(named) ? Form.Find(key.Name) : null);

    public override IEnumerable<EntityWrite> WritesOf(RowEdit row, object? entity, IServiceProvider services) =>
        row.IsChanged || row.IsNew ? new WayBack(this, row, entity, services).Writes() : [];

    public override IEnumerable<FieldEdit> OneWayEditsOf(RowEdit row, object? entity, IServiceProvider services)
    {
        var suspects = row.OwnFields().Where(edit => edit is { IsWrite: true, Intent: Intent.Changed, Plan.Entity: null }
            && Fills(edit.Plan.Path.Steps[0]) && !IsReadOnTheWayBack(edit.Plan.Path.Steps[0]));
        return suspects.Where(edit => _hasReadableWayBack || !new WayBack(this, row, entity, services).HasEffect(edit));
    }

    /// <summary>The map that gives one of the entity's own members its value.</summary>
    public MemberMap? SinkOf(MemberPath path) => _sinks.Find(map => map is not PathMap && map.DestinationName == path.Steps[0].Name);

    private bool IsReadOnTheWayBack(Member member) => _sinks.SelectMany(ChainsOf).Any(chain => chain[0] == member.Name);

    private static InvalidOperationException NoMap(string owner, TypeModel from, TypeModel to) => new(
        $"`{owner}`: AutoMapper has no map from `{from.Type.Name}` to `{to.Type.Name}`. "
        + "A form needs both directions; `ReverseMap()` adds the second.");

    private static MemberPath? PathOf(TypeModel type, IEnumerable<string> chain, bool allowsRest)
    {
        var steps = new List<Member>();
        var owner = type;
        foreach (var name in chain)
        {
            if (owner?.Find(name) is not { } property)
            {
                return allowsRest && steps.Count > 0 ? new([.. steps]) : null;
            }

            steps.Add(property);
            owner = property.Shape.Kind == ShapeKind.Object ? property.Shape.Model : null;
        }

        return steps.Count > 0 ? new([.. steps]) : null;
    }

    private MemberLink? LinkOf(IGlobalConfiguration configuration, Property member, MemberPath path, MemberMap? source, string owner)
    {
        var from = member.Shape;
        var to = path.Last.Shape;
        if (from.Kind == ShapeKind.Rows && to.Kind == ShapeKind.Rows)
        {
            var rows = new ProfileMap(configuration, to.Element.Model, from.Element.Model, owner, outer: this, isRow: true);
            var keepsOrder = source is not null && IsPlain(source) && IsReadable(source) && !_mayReorder
                && PathOf(Entity, ChainsOf(source)[0], allowsRest: false)?.Text == path.Text
                && configuration.ResolveTypeMap(to.Type, from.Type) is null;
            if (!keepsOrder && FormFiller.KeysOf(rows).Length == 0)
            {
                throw new InvalidOperationException(
                    $"`{owner}`: `{Form.Type.Name}.{member.Name}` is filled through an expression, a resolver or a map with `AfterMap`, "
                    + $"any of which may reorder it. So `{from.Element.Type.Name}` needs the entity's key to tell its rows apart.");
            }

            return new MemberLink(path, IsExact: false, rows, keepsOrder);
        }

        if (from.Kind == ShapeKind.Object && to.Kind == ShapeKind.Object && configuration.ResolveTypeMap(to.Type, from.Type) is not null)
        {
            return new MemberLink(path, IsExact: false, new ProfileMap(configuration, to.Model, from.Model, owner, outer: this));
        }

        var isExact = ClrTypes.Underlying(from.Type) == ClrTypes.Underlying(to.Type) && to.LinkedType is null;
        return from.Kind == ShapeKind.Rows ? null : new MemberLink(path, isExact && from.Type != typeof(string));
    }
}
