using System.Collections.Concurrent;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Rules;

/// <summary>All that can be known of a path under a target before a request.</summary>
internal sealed class FieldPlan
{
    private readonly bool _isInColumn;
    private readonly StoredMember? _place;
    private ConcurrentDictionary<TypeModel, RowPlan>? _rowPlans;

    public FieldPlan(RowPlan row, MemberPath path)
    {
        Row = row;
        Path = path;
        Shape = path.Last.Shape;
        Segments = [.. row.Collection?.Segments ?? [], .. path.Steps.Select(PathRules.SegmentOf)];
        Writer = path.Last.Writer;
        Join = LinkPaths.JoinOf(Shape, row.Rules);
        LinkedType = path.RemovesItem ? null : (Join is null ? Shape.LinkedType : Shape.JoinedType);

        var mirrored = row.Mirror?.PathOf(path);
        Entity = mirrored is null ? null : row.Entity!.Field(mirrored.Value.Path);
        IsKey = path.Last.Stored is { IsKey: true } || Entity is { IsKey: true };
        var column = mirrored is { IsExact: true } ? Entity!.Shape : Shape;
        _place = PlaceOf(path, row.Collection?._place);
        Column = mirrored is { IsExact: true } ? Entity!.Column : _place;
        RejectsNull = column.Stored is { IsRequired: true } || (column != Shape && !column.Metadata.IsReferenceOrNullableType);

        // A form object may hold a type that is stored only elsewhere, as part of an entity.
        IsInEntity = row.IsStored || path.Steps.Any(step => step is Property { Owner.Stored.IsEntity: true });
        _isInColumn = row.Collection is { _isInColumn: true } || path.Steps.Any(step => step.Stored is { IsColumn: true });
        IsStored = row.Mirror is null ? IsInEntity && (_isInColumn || path.Property.Stored is not null) : Entity is { IsStored: true };

        SpelledOut = row.Rules.IsSealed ? default : LinkPaths.SegmentsToSpellOut(this);
        Standing = Permissions.StandingOf(this);
    }

    public RowPlan Row { get; }

    /// <summary>The path from the row.</summary>
    public MemberPath Path { get; }

    /// <summary>The path from the target, as <see cref="PathRules"/> compares it.</summary>
    public string[] Segments { get; }

    /// <summary>How many of the segments a rule must name itself: for the member, and for all beneath it.</summary>
    public (int Own, int Beneath) SpelledOut { get; }

    /// <summary>What <see cref="Permissions"/> has decided once for all requests.</summary>
    public Standing Standing { get; }

    public Shape Shape { get; }

    /// <summary>What the value is written to: the member, or the elements of a collection that stays in place.</summary>
    public Member Writer { get; }

    /// <summary>Where the field's values are keys, the entity type that they name.</summary>
    public TypeModel? LinkedType { get; }

    /// <summary>Where those keys stand for join entities, their foreign key to that type.</summary>
    public StoredLink? Join { get; }

    /// <summary>For a form object, the entity's field.</summary>
    public FieldPlan? Entity { get; }

    /// <summary>The column that takes the value as it is: the member's own, or the entity's behind a form object.</summary>
    public StoredMember? Column { get; }

    /// <summary>Whether it may be written on a new object only.</summary>
    public bool IsKey { get; }

    /// <summary>Whether the database, or the entity behind a form object, has no place for a null.</summary>
    public bool RejectsNull { get; }

    /// <summary>Whether the member is part of an entity, with a column or without.</summary>
    public bool IsInEntity { get; }

    /// <summary>Whether the database holds the member, or the entity's member that it is mapped to.</summary>
    public bool IsStored { get; }

    /// <summary>Whether a form says what may be written.</summary>
    public bool IsSealed => Row.Rules.IsSealed;

    public bool IsManyToMany => (Entity ?? this).Shape.Stored is { IsManyToMany: true };

    public StoredLink? ForeignKey => LinkedType is null ? Shape.Stored?.Link ?? Entity?.Shape.Stored?.Link : null;

    public string DisplayName => Path.Property.DisplayName;

    /// <summary>The protected members that go with the value, in the form object or the entity, when it is dropped as a whole.</summary>
    public ProtectedMembers Protected => field ??= new ProtectedMembers(Entity is null ? [Shape] : [Shape, Entity.Shape]);

    public ValueConverter Converter => field ??= new ValueConverter(ShapeOfOneValue, Path.Property);

    private Shape ShapeOfOneValue => LinkedType?.Key[0].Shape ?? (Shape.Kind == ShapeKind.ValueList ? Shape.Element : Shape);

    /// <summary>For a collection, the plan of the rows that it is declared to hold.</summary>
    public RowPlan PlanOfRows() => PlanOfRows(Shape.Element.Model);

    public RowPlan PlanOfRows(TypeModel type)
    {
        _rowPlans ??= new ConcurrentDictionary<TypeModel, RowPlan>();
        return _rowPlans.GetOrAdd(type, static (type, plan) => plan.CreateRowPlan(type), this);
    }

    /// <summary>What the database model says of a path's member where the path has reached it.</summary>
    private static StoredMember? PlaceOf(MemberPath path, StoredMember? collection) => path.Steps.Aggregate(
        collection, (holder, step) => holder?.Part?.Value.Members.GetValueOrDefault(step.Name) ?? step.Stored);

    private RowPlan CreateRowPlan(TypeModel type)
    {
        var mirror = Row.Mirror?.RowsOf(Path);
        return new RowPlan(type, Row.Rules, this, mirror, mirror is null ? null : Entity!.PlanOfRows(mirror.Entity));
    }
}
