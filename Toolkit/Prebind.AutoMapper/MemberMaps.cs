using System.Linq.Expressions;
using AutoMapper;

namespace Prebind;

/// <summary>Reads from AutoMapper's configuration which source members each destination member is made from.</summary>
internal static class MemberMaps
{
    public static IEnumerable<MemberMap> MapsOf(TypeMap map) =>
        map.PathMaps.Concat<MemberMap>(map.PropertyMaps).Concat(map.ConstructorMap?.CtorParams ?? [])
            .Where(member => !member.Ignored && member.CanResolveValue);

    /// <summary>Whether a member's value is one source member, with no expression or resolver round it.</summary>
    public static bool IsPlain(MemberMap map) =>
        map.CustomMapExpression is { } expression ? ChainOf(expression.Body) is not null : map.SourceMembers.Length > 0;

    /// <summary>Whether code that cannot be read takes part in the map, besides its members' own.</summary>
    public static bool HasActions(TypeMap map) =>
        map.BeforeMapActions.Count + map.AfterMapActions.Count > 0 || map.TypeConverter is not null || map.CustomCtorFunction is not null;

    /// <summary>Whether <see cref="ChainsOf"/> shows all that a member's value is made from.</summary>
    public static bool IsReadable(MemberMap map)
    {
        if (map.CustomMapExpression is not { } expression)
        {
            return map.Resolver is null or MemberMap;
        }

        var finder = new ChainFinder(expression.Parameters[0]);
        finder.Visit(expression.Body);
        return !finder.PassesWholeSource;
    }

    /// <summary>The chains of source members that a member's value is made from, as far as an expression shows them.</summary>
    public static List<string[]> ChainsOf(MemberMap map)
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

    private sealed class ChainFinder(ParameterExpression? root) : ExpressionVisitor
    {
        public List<string[]> Chains { get; } = [];

        public bool PassesWholeSource { get; private set; }

        protected override Expression VisitParameter(ParameterExpression node)
        {
            PassesWholeSource |= node == root;
            return node;
        }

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
