using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>The part of a permission that depends on neither the user nor the object.</summary>
/// <param name="Never">Why the member itself is never written.</param>
/// <param name="NeverBeneath">Why nothing beneath it is.</param>
/// <param name="Policies">The policies that the user must meet.</param>
internal sealed record Standing(IgnoreReason? Never, IgnoreReason? NeverBeneath, string[] Policies);

/// <summary>
/// May this path be written? It is decided here alone, for sealed forms, unsealed forms, JSON and mapped entities alike.
/// Each answer is the reason against, or null.
/// </summary>
/// <param name="http">For the user.</param>
/// <param name="loaded">The object, whose entity is the policies' resource.</param>
/// <param name="writability">How it takes writes.</param>
internal sealed class Permissions(HttpContext http, LoadedObject loaded, Writability writability)
{
    private Dictionary<string, bool>? _met;

    public static Standing StandingOf(FieldPlan field)
    {
        var guarded = field.Path.Steps.OfType<Property>().Concat(LinkPaths.SiblingsOf(field.Path.Last));
        var policies = guarded.SelectMany(PoliciesOf).Concat(field.Entity?.Standing.Policies ?? []);
        var neverBeneath = NeverBeneath(field) ?? field.Entity?.Standing.NeverBeneath;
        return new Standing(neverBeneath ?? Never(field) ?? field.Entity?.Standing.Never, neverBeneath, [.. policies.Distinct()]);
    }

    public static IEnumerable<string> PoliciesOf(Property property) =>
        property.Attributes.OfType<BindPolicyAttribute>().Select(attribute => attribute.Policy);

    /// <summary>Whether one of MVC's attributes keeps the member from being bound.</summary>
    public static bool IsExcluded(Property property)
    {
        var source = property.Metadata.BindingSource;
        return !property.Metadata.IsBindingAllowed
            || property.Parameter is { IsBindingAllowed: false }
            || property.Attributes.Any(own => own is EditableAttribute { AllowEdit: false } or ReadOnlyAttribute { IsReadOnly: true })
            || source == BindingSource.Services || source == BindingSource.Special || source == BindingSource.Header
            || property.Owner.Metadata.PropertyFilterProvider?.PropertyFilter?.Invoke(property.Metadata) == false;
    }

    /// <summary>A template offers new rows. Without a seal, <c>Only</c> must name the collection, and a link makes no new entity.</summary>
    public static IgnoreReason? ToAddRow(FieldPlan collection)
    {
        var isOffered = collection.IsSealed || (ToRemoveRow(collection) is null && !collection.IsManyToMany);
        return isOffered && collection.Shape.Element.Model.CanCreate ? null : IgnoreReason.Excluded;
    }

    /// <summary>Removing a row loses all its fields, so <c>Only</c> must name the collection or the marker, not just some fields.</summary>
    public static IgnoreReason? ToRemoveRow(FieldPlan collection) =>
        collection.Row.Rules.Allows(RemovalOf(collection), collection.SpelledOut.Own) ? null : IgnoreReason.Excluded;

    /// <summary>To write a field of this row.</summary>
    public ValueTask<IgnoreReason?> ToWriteAsync(FieldPlan field, Owner row)
    {
        if (field.Standing.Never is { } never)
        {
            return new ValueTask<IgnoreReason?>(never);
        }

        // Nearly no field has a policy, and a large post has thousands of fields.
        return field.Standing.Policies.Length == 0 ? new ValueTask<IgnoreReason?>(ToChange(field, row)) : ToChangeAsync(field, row);
    }

    /// <summary>To do anything with the rows of a collection.</summary>
    public async ValueTask<IgnoreReason?> ToEnterAsync(FieldPlan collection, Owner row) =>
        collection.Standing.NeverBeneath ?? await ToChangeAsync(collection, row);

    /// <summary>To drop or replace an object or an entry whole, and with it each of its members, where no form offered that.</summary>
    public async ValueTask<IgnoreReason?> ToDropAsync(FieldPlan field)
    {
        var isAllowed = field.IsSealed
            || (field.Row.Rules.AllowsWhole(field.Segments) && !field.Protected.HasExcluded && await MeetsAsync(field.Protected.Policies));
        return isAllowed ? null : IgnoreReason.Excluded;
    }

    /// <summary>To remove rows, and with them their protected members, where no form offered that.</summary>
    /// <param name="collection">The collection.</param>
    /// <param name="addsOthers">Whether rows are added too. Rows without a key cannot be named, so these are the same rows, reset.</param>
    public async ValueTask<IgnoreReason?> ToDropRowsAsync(FieldPlan collection, bool addsOthers)
    {
        if (collection.IsSealed || collection.IsManyToMany || collection.Row.Rules.Names(RemovalOf(collection)))
        {
            return null;
        }

        if (addsOthers && collection.Shape.Element.Model.Key.Length == 0 && collection.Protected.HasExcluded)
        {
            return IgnoreReason.Excluded;
        }

        return await MeetsAsync(collection.Protected.Policies) ? null : IgnoreReason.Policy;
    }

    private static IgnoreReason? NeverBeneath(FieldPlan field)
    {
        if (LinkPaths.LeadsBack(field))
        {
            return IgnoreReason.Protected;
        }

        var isExcluded = field.Path.Steps.OfType<Property>().Any(IsExcluded) || !field.Row.Rules.AllowsPart(field.Segments);
        return isExcluded ? IgnoreReason.Excluded : null;
    }

    private static IgnoreReason? Never(FieldPlan field)
    {
        if (field.Path.Steps.Any(step => step.Stored is { IsManaged: true }) || LinkPaths.RelinksChildren(field))
        {
            return IgnoreReason.Protected;
        }

        var isAllowed = field.Row.Rules.Allows(field.Segments, field.SpelledOut.Own);
        return isAllowed && !IsSiblingExcluded(field, field.Path.Steps.Length - 1) ? null : IgnoreReason.Excluded;
    }

    private static bool IsSiblingExcluded(FieldPlan field, int step)
    {
        var before = field.Segments[..(field.Segments.Length - field.Path.Steps.Length + step)];
        return LinkPaths.SiblingsOf(field.Path.Steps[step])
            .Any(sibling => IsExcluded(sibling) || field.Row.Rules.Excludes([.. before, sibling.Name]));
    }

    /// <summary>Creating the object at a step also sets its foreign key, which may have rules of its own.</summary>
    private static bool MayCreate(FieldPlan field, int step) => !IsSiblingExcluded(field, step)
        && !LinkPaths.SiblingsOf(field.Path.Steps[step]).SelectMany(PoliciesOf).Except(field.Standing.Policies).Any();

    private static string[] RemovalOf(FieldPlan collection) => [.. collection.Segments, MemberPath.RemoveMarker];

    private async ValueTask<IgnoreReason?> ToChangeAsync(FieldPlan field, Owner row) =>
        await MeetsAsync(field.Standing.Policies) ? ToChange(field, row) : IgnoreReason.Policy;

    private IgnoreReason? ToChange(FieldPlan field, Owner row)
    {
        var owner = row.OwnerOf(field.Path, loaded.Store);
        var changesStoredKey = field.IsKey && !owner.IsNew;
        return changesStoredKey || !CanWrite(field, field.Path.Steps.Length - 1, owner, field.Writer) ? IgnoreReason.Protected : null;
    }

    private bool CanWrite(FieldPlan field, int step, Owner owner, Member member)
    {
        if (member is Elements elements && !Writability.CanFill(elements.Property, owner.Original))
        {
            return false;
        }

        return writability.IsInPlace(owner, member) || (Writability.CanRebuild(owner, member) && CanReplace(field, step, owner));
    }

    private bool CanReplace(FieldPlan field, int step, Owner owner)
    {
        if (owner.Via is not { } via)
        {
            return owner.Parent is not null || writability.CanReplaceRoot;
        }

        var changesStoredKey = via.Stored is { IsKey: true } && !owner.Parent!.IsNew;
        return !changesStoredKey && MayCreate(field, step - 1) && CanWrite(field, step - 1, owner.Parent!, via.Writer);
    }

    private async ValueTask<bool> MeetsAsync(IEnumerable<string> policies)
    {
        foreach (var policy in policies)
        {
            _met ??= [];
            if (!_met.TryGetValue(policy, out var isMet))
            {
                var authorization = http.RequestServices.GetRequiredService<IAuthorizationService>();
                isMet = (await authorization.AuthorizeAsync(http.User, loaded.Entity, policy)).Succeeded;
                _met[policy] = isMet;
            }

            if (!isMet)
            {
                return false;
            }
        }

        return true;
    }
}
