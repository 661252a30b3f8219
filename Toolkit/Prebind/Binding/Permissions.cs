using System.Collections;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>Decides what depends on the request: the user's policies, and whether the object at hand can take a write.</summary>
internal sealed class Permissions(BindContext context, object resource, bool canReplaceRoot)
{
    private Dictionary<string, bool>? _policies;

    public ValueTask<bool> MeetsPoliciesAsync(FieldPlan plan) => MeetsAsync(plan.Policies);

    /// <summary>Whether a post that no form offered may drop or replace an object whole, and with it each of its members.</summary>
    public async ValueTask<bool> MayDropAsync(FieldPlan plan) =>
        plan.AllowsWhole && !plan.Protected.HasExcludedMember && await MeetsAsync(plan.Protected.Policies);

    /// <summary>Whether a post that no form offered may remove rows, and with them their protected members.</summary>
    /// <param name="plan">The collection.</param>
    /// <param name="addsOthers">Whether it also adds rows. Rows without a key cannot be named, so these are then the same rows, reset.</param>
    public async ValueTask<bool> MayDropRowsAsync(FieldPlan plan, bool addsOthers)
    {
        if (plan.NamesRemoval || plan.IsManyToMany)
        {
            return true;
        }

        var resetsRows = addsOthers && plan.Shape.Element.Model.Key.Length == 0;
        return !(resetsRows && plan.Protected.HasExcludedMember) && await MeetsAsync(plan.Protected.Policies);
    }

    private async ValueTask<bool> MeetsAsync(IEnumerable<string> policies)
    {
        foreach (var policy in policies)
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
        Item => owner.Original is IDictionary { IsReadOnly: false },
        Property property => owner.Original is not ValueType && property.HasPublicSetter && (!property.IsInitOnly || KeepsIdentity(owner)),
        _ => true,
    };

    // EF Core knows a tracked object by its identity, and a handler holds on to the object that it bound by hand.
    private bool KeepsIdentity(ObjectEdit node) =>
        node.Type!.Stored is { IsTracked: true } stored ? !node.IsNew || stored.IsEntity : node.Parent is null && !canReplaceRoot;

    private bool CanWrite(FieldPlan plan, int step, ObjectEdit owner, Member member) =>
        (member is not Elements contents || CanFill(contents.Property, owner.Original))
        && (IsInPlace(owner, member) || (CanRebuild(owner, member) && CanReplace(plan, step, owner)));

    /// <summary>Rows may be reached through a backing field. A list of values that shows only a read-only view is meant to be read-only.</summary>
    private static bool CanFill(Property collection, object? owner) => !collection.IsComputed
        && (collection.Shape.Kind == ShapeKind.Rows || owner is null || collection.Shape.Collection.CanFill(collection.Get(owner)));

    private static bool CanRebuild(ObjectEdit owner, Member member)
    {
        if (owner is { Original: null, Type.CanCreate: false })
        {
            return false;
        }

        if (member is not Property { HasPublicSetter: false } property)
        {
            return true;
        }

        // A private setter says that only the object itself changes the member, and a stored entity is never replaced.
        return owner.Type!.IsConstructorParameter(property)
            && (owner.IsNew || (property.Info.SetMethod is null && owner.Type.Stored is not { IsEntity: true }));
    }

    private bool CanReplace(FieldPlan plan, int step, ObjectEdit node) => node.Via is not { } via
        ? node.Parent is not null || canReplaceRoot
        : (via.Stored is not { IsKey: true } || node.Parent!.IsNew)
            && plan.AllowsCreation(step - 1)
            && CanWrite(plan, step - 1, node.Parent!, (via as Property)?.Writer ?? via);
}
