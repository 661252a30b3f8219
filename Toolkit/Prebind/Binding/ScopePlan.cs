using System.Collections.Concurrent;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>How the members of a mapped form correspond to its entity's, so that the entity's protections hold for them too.</summary>
internal abstract class Mirror
{
    public abstract TypeModel Entity { get; }

    /// <summary>The entity's member for a form's, and whether its value is copied as it is.</summary>
    public abstract (MemberPath Path, bool IsExact)? PathOf(MemberPath formPath);

    public abstract Mirror? RowsOf(MemberPath formPath);

    /// <summary>The form object of an entity with nothing entered, so that a new row starts from the entity's defaults.</summary>
    public abstract object? CreateBlank(IServiceProvider services);
}

/// <summary>The fields of one type at one place under a target: the target itself, or the rows of one collection.</summary>
internal sealed class ScopePlan(TypeModel type, PathRules rules, FieldPlan? rows = null, Mirror? mirror = null, ScopePlan? entity = null)
{
    private const int MaxCached = 1024;

    private readonly ConcurrentDictionary<MemberPath, FieldPlan> _fields = new();
    private int _cached;

    public TypeModel Type => type;

    public PathRules Rules => rules;

    /// <summary>The collection that this is a row of.</summary>
    public FieldPlan? Rows => rows;

    public Mirror? Mirror => mirror;

    /// <summary>For a mapped form, the same place in the entity.</summary>
    public ScopePlan? Entity => entity;

    /// <summary>Whether the database holds such objects, or the entities that they are mapped to.</summary>
    public bool IsStored => (entity?.Type ?? type).Stored is { IsEntity: true } || rows is { IsStored: true };

    public WholeRules WholeRules => field ??= new(this);

    public FieldPlan Field(MemberPath path)
    {
        if (!_fields.TryGetValue(path, out var plan))
        {
            plan = new(this, path);
            if (path.IsShared && Interlocked.Increment(ref _cached) <= MaxCached)
            {
                _fields[path] = plan;
            }
        }

        return plan;
    }
}
