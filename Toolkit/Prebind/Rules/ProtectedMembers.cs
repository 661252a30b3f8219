using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>The protected members within an object, a dictionary or a collection's rows. Dropping the whole would reset them.</summary>
internal sealed class ProtectedMembers
{
    private readonly HashSet<TypeModel> _seen = [];

    public ProtectedMembers(Shape[] shapes)
    {
        foreach (var shape in shapes)
        {
            Visit(shape);
        }
    }

    /// <summary>Whether an attribute such as <c>[BindNever]</c> keeps one of the members from all users.</summary>
    public bool HasExcluded { get; private set; }

    public HashSet<string> Policies { get; } = [];

    private void Visit(Shape shape)
    {
        // A linked row outlives its link.
        if (shape.Stored is { IsReference: true } or { IsManyToMany: true })
        {
            return;
        }

        if (shape.Kind is ShapeKind.Rows or ShapeKind.Dictionary)
        {
            Visit(shape.Element);
        }
        else if (shape.Kind == ShapeKind.Object && _seen.Add(shape.Model))
        {
            foreach (var property in shape.Model.Properties)
            {
                HasExcluded |= Permissions.IsExcluded(property);
                Policies.UnionWith(Permissions.PoliciesOf(property));
                Visit(property.Shape);
            }
        }
    }
}
