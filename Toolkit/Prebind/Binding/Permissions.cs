using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>Decides what depends on the request: the user's policies, and whether the object at hand can take a write.</summary>
internal sealed class Permissions(BindContext context, object resource, bool canReplaceRoot)
{
    private Dictionary<string, bool>? _policies;

    public async ValueTask<bool> MeetsPoliciesAsync(FieldPlan plan)
    {
        foreach (var policy in plan.Policies)
        {
            if (!(_policies ??= []).TryGetValue(policy, out var meets))
            {
                _policies[policy] = meets = await context.MeetsAsync(policy, resource);
            }

            if (!meets)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Why the field may not be written on this object, policies aside; or null.</summary>
    public IgnoreReason? RefusalOf(FieldPlan plan, ObjectEdit owner) => plan.Refusal
        ?? ((plan.IsKey && !owner.IsNew) || !CanWrite(plan, plan.Path.Steps.Length - 1, owner, plan.Writer) ? IgnoreReason.Protected : null);

    public IgnoreReason? RefusalOfRows(FieldPlan plan, ObjectEdit owner) => plan.TraversalRefusal
        ?? (CanWrite(plan, plan.Path.Steps.Length - 1, owner, plan.Writer) ? null : IgnoreReason.Protected);

    /// <summary>Whether a member is written on the object itself. Otherwise the object is rebuilt, and replaced in its parent.</summary>
    public bool IsInPlace(ObjectEdit owner, Member member) => owner.Original is not null && member switch
    {
        Item => owner.Original is System.Collections.IDictionary { IsReadOnly: false },
        Property property => owner.Original is not ValueType && property.HasPublicSetter && (!property.IsInitOnly || KeepsIdentity(owner)),
        _ => true,
    };

    // EF Core knows a tracked object by its identity, and a handler holds on to the object that it bound by hand.
    private bool KeepsIdentity(ObjectEdit node) =>
        node.Type!.Stored is { IsTracked: true } stored ? !node.IsNew || stored.IsEntity : node.Parent is null && !canReplaceRoot;

    private bool CanWrite(FieldPlan plan, int step, ObjectEdit owner, Member member)
    {
        if (member is Contents && plan.Path.Steps[step] is Property collection && (collection.IsComputed || (collection.Shape.Kind == ShapeKind.ValueList
            && owner.Original is not null && !collection.Shape.Collection.CanFill(collection.Get(owner.Original)))))
        {
            return false;
        }

        if (IsInPlace(owner, member))
        {
            return true;
        }

        var canRebuild = member is not Property property || property.HasPublicSetter
            || (owner.Type!.IsConstructorParameter(property) && (owner.IsNew || (property.Info.SetMethod is null && owner.Type.Stored is not { IsEntity: true })));
        if (!canRebuild || (owner.Original is null && owner.Type is { CanCreate: false }))
        {
            return false;
        }

        if (owner.Via is not { } via)
        {
            return owner.Parent is not null || canReplaceRoot;
        }

        return (via.Stored is not { IsKey: true } || owner.Parent!.IsNew) && plan.AllowsCreation(step - 1)
            && (via is Property { Shape.Kind: ShapeKind.ValueList, HasPublicSetter: false } list
                ? CanWrite(plan, step - 1, owner.Parent!, list.Owner.IsConstructorParameter(list) ? list : list.Contents)
                : CanWrite(plan, step - 1, owner.Parent!, via));
    }
}
