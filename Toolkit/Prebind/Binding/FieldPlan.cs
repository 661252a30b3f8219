using System.Collections.Concurrent;
using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>All that can be known of a field before a request: whether the rules let it be written, and how it is converted.</summary>
internal sealed class FieldPlan
{
    private readonly ScopePlan _scope;
    private readonly string[] _segments;
    private readonly (int Own, int Beneath) _spelledOut;
    private readonly bool _isInColumn;
    private ConcurrentDictionary<TypeModel, ScopePlan>? _rowPlans;

    public FieldPlan(ScopePlan scope, MemberPath path)
    {
        _scope = scope;
        _segments = [.. scope.Rows?._segments ?? [], .. path.Steps.Select(PathRules.SegmentOf)];
        Path = path;
        Shape = path.Last.Shape;
        LinkedType = path.RemovesItem ? null : Shape.LinkedType;

        var mirrored = scope.Mirror?.PathOf(path);
        Entity = mirrored is null ? null : scope.Entity!.Field(mirrored.Value.Path);
        _spelledOut = scope.Rules.IsSealed ? default : SegmentsToSpellOut();
        _isInColumn = scope.Rows is { _isInColumn: true } || path.Steps.Any(step => step.Stored is { IsColumn: true });

        // A form object may hold a type that is stored only elsewhere, as part of an entity.
        var isInEntity = scope.IsStored || path.Steps.Any(step => step is Property { Owner.Stored.IsEntity: true });
        IsStored = Entity?.IsStored ?? (scope.Mirror is null && isInEntity && (_isInColumn || path.Property.Stored is not null));
        var guarded = path.Steps.OfType<Property>().ToList();
        var sibling = SiblingsOf(path.Steps.Length - 1).ToList();
        Policies = [.. guarded.Concat(sibling).SelectMany(PoliciesOf).Concat(Entity?.Policies ?? []).Distinct()];
        TraversalRefusal = LeadsBack() ? IgnoreReason.Protected
            : guarded.Exists(IsExcluded) || !scope.Rules.AllowsPart(_segments) ? IgnoreReason.Excluded
            : Entity?.TraversalRefusal;
        Refusal = TraversalRefusal
            ?? (path.Steps.Any(step => step.Stored is { IsManaged: true }) || RelinksChildren() ? IgnoreReason.Protected
                : !scope.Rules.Allows(_segments, _spelledOut.Own) || IsSiblingExcluded(path.Steps.Length - 1) ? IgnoreReason.Excluded
                : Entity?.Refusal);
        IsKey = path.Last.Stored is { IsKey: true } || Entity is { IsKey: true };
        var column = mirrored is { IsExact: true } ? Entity!.Shape : Shape;
        RejectsNull = column.Stored is { IsRequired: true } || (column != Shape && !column.Metadata.IsReferenceOrNullableType);
        Writer = (path.Last as Property)?.Writer ?? path.Last;
    }

    public ScopePlan Scope => _scope;

    public MemberPath Path { get; }

    public Shape Shape { get; }

    /// <summary>What the value is written to: the member, or the contents of a collection that stays in place.</summary>
    public Member Writer { get; }

    /// <summary>Where the field's values are keys, the entity type that they name.</summary>
    public TypeModel? LinkedType { get; }

    /// <summary>For a mapped form, the entity's field.</summary>
    public FieldPlan? Entity { get; }

    /// <summary>Why the member itself is never written.</summary>
    public IgnoreReason? Refusal { get; }

    /// <summary>Why nothing beneath the member is written.</summary>
    public IgnoreReason? TraversalRefusal { get; }

    public string[] Policies { get; }

    /// <summary>Whether it may be written on a new object only.</summary>
    public bool IsKey { get; }

    /// <summary>Whether the database, or the entity behind a mapped form, has no place for a null.</summary>
    public bool RejectsNull { get; }

    /// <summary>Whether the database holds the member, or the entity's member that it is mapped to.</summary>
    public bool IsStored { get; }

    public bool IsManyToMany => (Entity ?? this).Shape.Stored is { IsManyToMany: true };

    public StoredLink? ForeignKey => LinkedType is null ? Shape.Stored?.Link ?? Entity?.Shape.Stored?.Link : null;

    /// <summary>Removing a row loses all its fields, so <c>Only</c> must name the collection or the marker, not just some fields.</summary>
    public bool AllowsRemoval => _scope.Rules.Allows([.. _segments, MemberPath.RemoveMarker], _spelledOut.Own);

    /// <summary>Whether <c>Only</c> names the rows' removal itself, and so allows it whatever they hold.</summary>
    public bool NamesRemoval => _scope.Rules.Names([.. _segments, MemberPath.RemoveMarker]);

    /// <summary>Whether <c>Only</c> and <c>Except</c> allow the member and all beneath it.</summary>
    public bool AllowsWhole => _scope.Rules.AllowsWhole(_segments);

    /// <summary>The protected members that go with the value, in the form object or the entity, when it is dropped as a whole.</summary>
    public ProtectedMembers Protected => field ??= new(Entity is null ? [Shape] : [Shape, Entity.Shape]);

    public ValueConverter Converter =>
        field ??= new(LinkedType?.Key[0].Shape ?? (Shape.Kind == ShapeKind.ValueList ? Shape.Element : Shape), Path.Property);

    /// <summary>Whether the object at a step may be created, which for a navigation also sets its foreign key.</summary>
    public bool AllowsCreation(int step) => !IsSiblingExcluded(step) && !SiblingsOf(step).SelectMany(PoliciesOf).Except(Policies).Any();

    public ScopePlan RowPlan(TypeModel type) => (_rowPlans ??= new()).GetOrAdd(type, static (type, plan) =>
    {
        var mirror = plan._scope.Mirror?.RowsOf(plan.Path);
        return new(type, plan._scope.Rules, plan, mirror, mirror is null ? null : plan.Entity!.RowPlan(mirror.Entity));
    }, this);

    public static IEnumerable<string> PoliciesOf(Property property) =>
        property.Attributes.OfType<BindPolicyAttribute>().Select(attribute => attribute.Policy);

    public static bool IsExcluded(Property property) =>
        !property.Metadata.IsBindingAllowed || property.Parameter is { IsBindingAllowed: false }
        || property.Attributes.Any(attribute => attribute is EditableAttribute { AllowEdit: false } or ReadOnlyAttribute { IsReadOnly: true })
        || (property.Metadata.BindingSource is { } source
            && (source == BindingSource.Services || source == BindingSource.Special || source == BindingSource.Header))
        || property.Owner.Metadata.PropertyFilterProvider?.PropertyFilter?.Invoke(property.Metadata) == false;

    /// <summary>
    /// A linked row is shared with others, so a rule that merely covers the link does not open that row's members.
    /// This counts the segments that a rule must name itself: for the member, and for all beneath it.
    /// </summary>
    private (int Own, int Beneath) SegmentsToSpellOut()
    {
        var beneath = _scope.Rows?._spelledOut.Beneath ?? 0;
        var own = beneath;
        var storedSoFar = 0;
        for (var count = 1; count <= Path.Steps.Length; count++)
        {
            var segments = _segments.Length - Path.Steps.Length + count;
            var prefix = Path.Steps[..count];

            // One member of a form object may stand for several steps of its entity, as OriginName does for Origin.Name.
            var stored = _scope.Mirror?.PathOf(new MemberPath(prefix))?.Path.Steps ?? prefix;
            var passesLink = stored.Skip(storedSoFar).SkipLast(1).Any(step => step.Stored is { IsReference: true });
            own = passesLink ? segments : beneath;
            beneath = stored[^1].Stored switch
            {
                { IsManyToMany: true } => segments + 1,
                { IsReference: true } => segments,
                _ => own,
            };
            storedSoFar = stored.Length;
        }

        return (own, beneath);
    }

    /// <summary>The other routes to the same change: a foreign key's navigation, or a navigation's foreign key.</summary>
    private IEnumerable<Property> SiblingsOf(int step) => Path.Steps[step] is Property { Stored.Link: { } link } property
        ? (link.Navigation == property.Name ? link.Properties : [link.Navigation ?? ""]).Select(name => property.Owner.Find(name)).OfType<Property>()
        : [];

    private bool IsSiblingExcluded(int step) => SiblingsOf(step).Any(sibling =>
        IsExcluded(sibling) || _scope.Rules.Excludes([.. _segments[..(_segments.Length - Path.Steps.Length + step)], sibling.Name]));

    /// <summary>Linking by key from a parent's side would take children from other parents, and unlinking would delete them.</summary>
    private bool RelinksChildren() => LinkedType is not null && Shape.Stored is { ChildKey.Length: > 0 };

    /// <summary>Whether the path turns back to where it came from, to reach the parent under another name or move a child away from it.</summary>
    private bool LeadsBack()
    {
        var previous = _scope.Rows?.Path.Last.Stored;
        foreach (var step in Path.Steps)
        {
            if (previous is not null && (step.Name == previous.Inverse || previous.ChildKey.Contains(step.Name)))
            {
                return true;
            }

            previous = step.Stored;
        }

        return false;
    }
}
