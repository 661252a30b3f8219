using AutoMapper;
using AutoMapper.Internal;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Changes;
using Prebind.Mapping;
using Prebind.Metadata;
using static Prebind.MemberMaps;
using MemberPath = Prebind.Metadata.MemberPath;

namespace Prebind;

/// <summary>
/// A pair of AutoMapper maps. AutoMapper never touches the entity: it maps the form as loaded and as posted onto two copies,
/// and only what differs between them is written.
/// </summary>
internal sealed class ProfileMap : FormMap
{
    private readonly List<MemberPath> _reads = [];

    public ProfileMap(IGlobalConfiguration configuration, TypeModel entity, TypeModel form, string owner, bool needsWayBack = true)
        : base(entity, form)
    {
        var forth = configuration.ResolveTypeMap(entity.Type, form.Type) ?? throw NoMap(owner, entity, form);
        var back = configuration.ResolveTypeMap(form.Type, entity.Type);
        if (back is null && needsWayBack)
        {
            throw NoMap(owner, form, entity);
        }

        List<MemberMap> sinks = back is null ? [] : [.. MapsOf(back)];
        foreach (var member in form.Properties.Where(member => !member.Attributes.OfType<FormOnlyAttribute>().Any()))
        {
            var source = MapsOf(forth).FirstOrDefault(map => member.Name.Equals(map.DestinationName, StringComparison.OrdinalIgnoreCase));
            if (source is not null)
            {
                _reads.AddRange(ChainsOf(source).Select(chain => PathOf(entity, chain, allowsRest: true)).OfType<MemberPath>());
            }

            var sink = sinks.Find(map => ChainsOf(map) is [[{ } only]] && only == member.Name && IsPlain(map));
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
            else if (member.Shape.Kind == ShapeKind.Rows && sinks.SelectMany(ChainsOf).Any(chain => chain[0] == member.Name))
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

    public override IEnumerable<EntityWrite> WritesOf(RowEdit row, object? entity, IServiceProvider services)
    {
        var edits = row.OwnFields().Where(edit => edit.IsWrite).ToList();
        if (edits.Count == 0)
        {
            return [];
        }

        var mapper = services.GetRequiredService<IMapper>();
        var before = entity switch
        {
            null => null,
            _ when row.IsAdded => CreateBlank(services),
            _ => ToForm(entity, services),
        };
        var graphs = new EntityGraphs(Entity.Catalog, row.Collection?.Plan.Entity?.Shape.Stored?.Inverse);
        var asPosted = MapBack(row.Result!);
        var differences = graphs.Compare(before is null ? entity : MapBack(before), asPosted, entity);

        // Where the mapping is lossy, both copies can agree with each other and not with the entity, as "Mary" of "Mary Ann Smith" does
        // when only the last name changes. Such a member is written too if a changed field is made from it.
        var posted = differences.Exists(difference => !difference.IsChange) ? ToForm(asPosted, services) : null;
        return differences.Where(difference => difference.IsChange || Feeds(difference.Path))
            .Select(difference => new EntityWrite(difference.Path, difference.Value, SourceOf(difference.Path)));

        FieldEdit? SourceOf(MemberPath path) => edits.Find(edit => edit.Plan.Entity?.Path.Text == path.Text)
            ?? (edits is [{ Plan.Entity: null } only] && path.Last.Stored?.Link is null ? only : null);

        object MapBack(object form) =>
            entity is null ? mapper.Map(form, Form.Type, Entity.Type) : mapper.Map(form, graphs.Copy(entity), Form.Type, Entity.Type);

        bool Feeds(MemberPath path)
        {
            if (path.Last is not Property property || path.ReadOwner(asPosted) is not { } owner || owner is ValueType)
            {
                return false;
            }

            var mapped = property.Get(owner);
            property.SetQuietly(owner, path.Read(entity));
            var withStored = ToForm(asPosted, services);
            property.SetQuietly(owner, mapped);
            return edits.Exists(edit => !Digest.Same(edit.Plan.Path.Read(posted), edit.Plan.Path.Read(withStored)));
        }
    }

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
            var rows = new ProfileMap(configuration, to.Element.Model, from.Element.Model, owner);
            var keepsOrder = source is not null && IsPlain(source)
                && PathOf(Entity, ChainsOf(source)[0], allowsRest: false)?.Text == path.Text;
            if (!keepsOrder && FormFiller.KeysOf(rows).Length == 0)
            {
                throw new InvalidOperationException(
                    $"`{owner}`: `{Form.Type.Name}.{member.Name}` is filled through an expression or resolver, "
                    + $"so `{from.Element.Type.Name}` needs the entity's key to tell its rows apart.");
            }

            return new MemberLink(path, IsExact: false, rows, keepsOrder);
        }

        if (from.Kind == ShapeKind.Object && to.Kind == ShapeKind.Object && configuration.ResolveTypeMap(to.Type, from.Type) is not null)
        {
            return new MemberLink(path, IsExact: false, new ProfileMap(configuration, to.Model, from.Model, owner, needsWayBack: false));
        }

        var isExact = ClrTypes.Underlying(from.Type) == ClrTypes.Underlying(to.Type) && to.LinkedType is null;
        return from.Kind == ShapeKind.Rows ? null : new MemberLink(path, isExact && from.Type != typeof(string));
    }
}
