using System.Linq.Expressions;
using AutoMapper;
using AutoMapper.Internal;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Binding;
using Prebind.Mapping;
using Prebind.Metadata;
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
        var (forth, back) = (configuration.ResolveTypeMap(entity.Type, form.Type), configuration.ResolveTypeMap(form.Type, entity.Type));
        if (forth is null || (back is null && needsWayBack))
        {
            var (from, to) = forth is null ? (entity, form) : (form, entity);
            throw new InvalidOperationException(
                $"`{owner}`: AutoMapper has no map from `{from.Type.Name}` to `{to.Type.Name}`. A form needs both directions; `ReverseMap()` adds the second.");
        }

        foreach (var member in form.Properties.Where(member => !member.Attributes.OfType<FormOnlyAttribute>().Any()))
        {
            var source = MapsOf(forth).FirstOrDefault(map => member.Name.Equals(map.DestinationName, StringComparison.OrdinalIgnoreCase));
            _reads.AddRange(source is null ? [] : ChainsOf(source).Select(chain => PathOf(entity, chain, allowsRest: true)).OfType<MemberPath>());
            var sink = back is null ? null : MapsOf(back).FirstOrDefault(map => ChainsOf(map) is [[var only]] && only == member.Name && IsPlain(map));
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
            else if (member.Shape.Kind == ShapeKind.Rows && back is not null
                && MapsOf(back).Any(map => ChainsOf(map).Any(chain => chain[0] == member.Name)))
            {
                throw new InvalidOperationException(
                    $"`{owner}`: `{form.Type.Name}.{member.Name}` must map back straight to a collection of the entity, so that its rows can be edited in place.");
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

    public override IEnumerable<EntityWrite> WritesOf(ScopeEdit scope, object? entity, IServiceProvider services)
    {
        var edits = scope.OwnFields().Where(edit => edit.Verdict == Verdict.Written).ToList();
        if (edits.Count == 0)
        {
            return [];
        }

        var mapper = services.GetRequiredService<IMapper>();
        var before = entity is null ? null : scope.IsAdded ? CreateBlank(services) : ToForm(entity, services);
        var graphs = new EntityGraphs(Entity.Catalog, scope.Collection?.Plan.Entity?.Shape.Stored?.Inverse);
        var asPosted = MapBack(scope.Result!);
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

    private static IEnumerable<MemberMap> MapsOf(TypeMap map) =>
        map.PathMaps.Concat<MemberMap>(map.PropertyMaps).Concat(map.ConstructorMap?.CtorParams ?? [])
            .Where(member => !member.Ignored && member.CanResolveValue);

    /// <summary>Whether a member's value is one source member, with no expression or resolver round it.</summary>
    private static bool IsPlain(MemberMap map) =>
        map.CustomMapExpression is { } expression ? ChainOf(expression.Body) is not null : map.SourceMembers.Length > 0;

    /// <summary>The chains of source members that a member's value is made from, as far as an expression shows them.</summary>
    private static List<string[]> ChainsOf(MemberMap map)
    {
        var finder = new ChainFinder(map.CustomMapExpression?.Parameters[0]);
        finder.Visit(map.CustomMapExpression?.Body);
        return map.CustomMapExpression is null && map.SourceMembers.Length > 0
            ? [[.. map.SourceMembers.Select(member => member.Name)]]
            : finder.Chains;
    }

    private static string[]? ChainOf(Expression? expression, ParameterExpression? root = null) => expression switch
    {
        ParameterExpression parameter when root is null || parameter == root => [],
        UnaryExpression { NodeType: ExpressionType.Convert } conversion => ChainOf(conversion.Operand, root),
        MemberExpression access when ChainOf(access.Expression, root) is { } chain => [.. chain, access.Member.Name],
        _ => null,
    };

    private static MemberPath? PathOf(TypeModel type, IEnumerable<string> chain, bool allowsRest)
    {
        var steps = new List<Member>();
        foreach (var name in chain)
        {
            if ((steps is [.., var last] ? last.Shape.Kind == ShapeKind.Object ? last.Shape.Model : null : type)?.Find(name) is not { } property)
            {
                return allowsRest && steps.Count > 0 ? new([.. steps]) : null;
            }

            steps.Add(property);
        }

        return steps.Count > 0 ? new([.. steps]) : null;
    }

    private MemberLink? LinkOf(IGlobalConfiguration configuration, Property member, MemberPath path, MemberMap? source, string owner)
    {
        var (from, to) = (member.Shape, path.Last.Shape);
        if (from.Kind == ShapeKind.Rows && to.Kind == ShapeKind.Rows)
        {
            var rows = new ProfileMap(configuration, to.Element.Model, from.Element.Model, owner);
            var keepsOrder = source is not null && IsPlain(source) && PathOf(Entity, ChainsOf(source)[0], allowsRest: false)?.Text == path.Text;
            return keepsOrder || FormFiller.KeysOf(rows).Length > 0 ? new(path, false, rows, keepsOrder) : throw new InvalidOperationException(
                $"`{owner}`: `{Form.Type.Name}.{member.Name}` is filled through an expression or resolver, "
                + $"so `{from.Element.Type.Name}` needs the entity's key to tell its rows apart.");
        }

        if (from.Kind == ShapeKind.Object && to.Kind == ShapeKind.Object && configuration.ResolveTypeMap(to.Type, from.Type) is not null)
        {
            return new(path, false, new ProfileMap(configuration, to.Model, from.Model, owner, needsWayBack: false));
        }

        var isExact = ClrTypes.Underlying(from.Type) == ClrTypes.Underlying(to.Type) && to.LinkedType is null;
        return from.Kind == ShapeKind.Rows ? null : new(path, isExact && from.Type != typeof(string));
    }

    private sealed class ChainFinder(ParameterExpression? root) : ExpressionVisitor
    {
        public List<string[]> Chains { get; } = [];

        protected override Expression VisitMember(MemberExpression node)
        {
            if (ChainOf(node, root) is not { } chain)
            {
                return base.VisitMember(node);
            }

            Chains.Add(chain);
            return node;
        }
    }
}
