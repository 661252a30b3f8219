using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>What a path does where it meets a relationship between entities.</summary>
internal static class LinkPaths
{
    /// <summary>The other routes to the same change: a foreign key's navigation, or a navigation's foreign key.</summary>
    public static IEnumerable<Property> SiblingsOf(Member step)
    {
        if (step is not Property { Stored.Link: { } link } property)
        {
            return [];
        }

        string?[] names = link.Navigation == property.Name ? [.. link.Properties] : [link.Navigation];
        return names.Select(name => property.Owner.Find(name)).OfType<Property>();
    }

    /// <summary>Whether it turns back to where it came from, to reach the parent under another name or move a child away from it.</summary>
    public static bool LeadsBack(FieldPlan field)
    {
        var previous = field.Row.Collection?.Shape.Stored;
        foreach (var step in field.Path.Steps)
        {
            if (previous is not null && (step.Name == previous.Inverse || previous.ChildKey.Contains(step.Name)))
            {
                return true;
            }

            previous = step.Stored;
        }

        return false;
    }

    /// <summary>Linking by key from a parent's side would take children from other parents, and unlinking would delete them.</summary>
    public static bool RelinksChildren(FieldPlan field) => field is { Join: null, Shape.KeyedType: not null, Path.RemovesItem: false }
        && (field.Shape.Stored is { ChildKey.Length: > 0 } || field.Path.Property.Owner.IsList);

    /// <summary>
    /// Only a form can offer the far side of join entities. Behind a form object, those with a key of their own are named by that.
    /// </summary>
    public static StoredLink? JoinOf(Shape shape, PathRules rules) =>
        shape.JoinedType is not null && rules.IsSealed && !(rules.IsBehindForm && shape.LinkedType is not null) ? shape.Stored!.Join : null;

    /// <summary>A linked row is shared with others, so a rule that merely covers the link does not open that row's members.</summary>
    public static (int Own, int Beneath) SegmentsToSpellOut(FieldPlan field)
    {
        var steps = field.Path.Steps;
        var beneath = field.Row.Collection?.SpelledOut.Beneath ?? 0;
        var own = beneath;
        var storedSoFar = 0;
        for (var count = 1; count <= steps.Length; count++)
        {
            var segments = field.Segments.Length - steps.Length + count;

            // One member of a form object may stand for several steps of its entity, as OriginName does for Origin.Name.
            var stored = field.Row.Mirror?.PathOf(new MemberPath(steps[..count]))?.Path.Steps ?? steps[..count];
            var passesLink = stored.Skip(storedSoFar).SkipLast(1).Any(step => step.Stored is { IsReference: true });
            own = passesLink ? segments : beneath;
            beneath = stored[^1].Stored switch
            {
                { IsManyToMany: true } => segments + 1,
                { IsReference: true } => field.Row.Rules.IsStrict ? segments + 1 : segments,
                _ => own,
            };
            storedSoFar = stored.Length;
        }

        return (own, beneath);
    }
}
