using System.Buffers;
using Prebind.Diagnostics;
using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>A target's <c>Only</c> and <c>Except</c>, resolved to members, so that no spelling of a posted name gets round them.</summary>
internal sealed class PathRules
{
    private const string AnyEntry = "[]";

    private readonly string[][]? _only;
    private readonly string[][] _except;

    public PathRules(string owner, TypeModel type, string[]? only, string[] except, bool isSealed, bool isStrict)
    {
        IsSealed = isSealed;
        IsStrict = isStrict;
        _only = only?.Select(rule => Resolve($"`{owner}`: `Only` names `{rule}`", type, rule, mustBeWritable: true)).ToArray();
        _except = [.. except.Select(rule => Resolve($"`{owner}`: `Except` names `{rule}`", type, rule, mustBeWritable: false))];
    }

    /// <summary>Whether a form says what may be written. If not, <c>Only</c> alone does.</summary>
    public bool IsSealed { get; }

    public bool IsStrict { get; }

    /// <summary>Whether these are the rules of the entity behind a form object.</summary>
    public bool IsBehindForm { get; init; }

    public static string SegmentOf(Member step) => step is Item item ? $"[{KeyText.Of(item.Key)}]" : step.Name;

    /// <summary>Whether the path may be written.</summary>
    /// <param name="path">The path's segments.</param>
    /// <param name="spelledOut">How many of them a rule must name itself, and not just cover.</param>
    public bool Allows(string[] path, int spelledOut = 0) =>
        (_only is null || _only.Any(rule => rule.Length >= spelledOut && Covers(rule, path))) && !Excludes(path);

    /// <summary>Whether <c>Only</c> has this very path.</summary>
    public bool Names(string[] path) => _only is not null && Allows(path, path.Length);

    /// <summary>Whether something at or beneath the path may be written.</summary>
    public bool AllowsPart(string[] path) =>
        (_only is null || _only.Any(rule => Covers(rule, path) || Covers(path, rule))) && !Excludes(path);

    /// <summary>Whether the path and all beneath it may be written.</summary>
    public bool AllowsWhole(string[] path) => Allows(path) && !_except.Any(rule => Covers(path, rule));

    public bool Excludes(string[] path) => _except.Any(rule => Covers(rule, path));

    private static bool Covers(string[] outer, string[] inner) =>
        outer.Length <= inner.Length && outer.Zip(inner).All(pair => Covers(pair.First, pair.Second));

    private static bool Covers(string outer, string inner) =>
        outer.Equals(inner, StringComparison.OrdinalIgnoreCase) || (outer == AnyEntry && inner.StartsWith('['));

    private static string[] Resolve(string claim, TypeModel type, string rule, bool mustBeWritable)
    {
        var segments = new List<string>();
        var rest = type.IsList && !rule.StartsWith('[') ? $"{AnyEntry}.{rule}" : rule;
        while (true)
        {
            var name = rest[..PathResolver.EndOfStep(rest)];
            rest = rest[name.Length..];
            if (name == MemberPath.RemoveMarker && rest.Length == 0 && segments.Count > 0)
            {
                return [.. segments, name];
            }

            var property = Find(claim, type, name);
            var shape = property.Shape;
            if (mustBeWritable && shape.Kind == ShapeKind.Value && !property.HasPublicSetter && !type.IsConstructorParameter(property))
            {
                throw new InvalidOperationException(
                    $"{claim}, but `{type.Type.Name}.{property.Name}` has no public setter, so it would never be written. "
                    + "Give it one, or bind a form object and map it with an `IFormMapper`.");
            }

            segments.Add(property.Name);
            while (rest.StartsWith('['))
            {
                var close = PathResolver.CloseOf(rest, 0);
                if (close < 0 || !TryAddIndex(shape, rest[1..close], segments))
                {
                    throw new InvalidOperationException(
                        $"{claim}, but `{name}` takes no such index. A rule for all rows is written `Lines[].Price`.");
                }

                shape = shape.Element;
                rest = rest[(close + 1)..];
            }

            if (rest.Length == 0)
            {
                return [.. segments];
            }

            type = (shape.Kind == ShapeKind.Rows ? shape.Element : shape).Model;
            rest = rest[1..];
        }
    }

    /// <summary>A rule holds for all rows alike, so they add no segment. An entry may be named.</summary>
    private static bool TryAddIndex(Shape collection, string label, List<string> segments)
    {
        if (collection.Kind is not (ShapeKind.Dictionary or ShapeKind.ValueList))
        {
            return collection.Kind == ShapeKind.Rows && label.Length == 0;
        }

        if (label.Length == 0)
        {
            segments.Add(AnyEntry);
            return true;
        }

        if (Item.TryCreate(collection, label) is not { } item)
        {
            return false;
        }

        segments.Add(SegmentOf(item));
        return true;
    }

    private static Property Find(string claim, TypeModel type, string name) =>
        type.Find(name) ?? FindInSubclasses(type, name) ?? throw new InvalidOperationException(
            $"{claim}, but `{type.Type.Name}` has no member `{name}`."
            + Spelling.Suggestion(name, type.Properties.Select(property => property.Name)));

    // A hook may supply a subclass, whose members a rule may name too.
    private static Property? FindInSubclasses(TypeModel type, string name)
    {
        if (type.Type.IsSealed)
        {
            return null;
        }

        return type.Type.Assembly.GetTypes()
            .Where(candidate => candidate != type.Type && candidate.IsAssignableTo(type.Type) && !candidate.ContainsGenericParameters)
            .Select(subclass => type.Catalog[subclass].Find(name))
            .FirstOrDefault(property => property is not null);
    }
}
