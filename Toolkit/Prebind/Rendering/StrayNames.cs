using Prebind.Changes;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Rendering;

/// <summary>Recognizes a control that was meant for a member, though its name and kind do not let it write one.</summary>
internal static class StrayNames
{
    private const int MostLevels = 3;

    public static bool IsMeantFor(BoundObject bound, TypeModel type, FormField field)
    {
        var start = bound.Names.StartOf(field.Name, type);
        if (start >= 0 && type.Paths.FindMember(field.Name.AsSpan(start), bound.Current) is not null)
        {
            return start > 0 || !bound.Names.IsTaken(field.Name);
        }

        // A partial view that lost its prefix names the members of its own model.
        return start <= 0 && field is { IsEditable: true, Main.IsButton: false } && !bound.Names.IsTaken(field.Name)
            && IsWithin(type, field.Name, level: 0);
    }

    private static bool IsWithin(TypeModel type, string name, int level)
    {
        if (type.Paths.FindMember(name) is not null)
        {
            return true;
        }

        return level < MostLevels && type.Branches
            .Where(branch => branch.Stored is not { IsManyToMany: true } && (level == 0 || branch.Stored is not { IsReference: true }))
            .Select(branch => branch.Shape.Kind == ShapeKind.Rows ? branch.Shape.Element : branch.Shape)
            .Any(shape => shape.Kind == ShapeKind.Object && IsWithin(shape.Model, name, level + 1));
    }
}
