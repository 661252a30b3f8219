using System.Collections.Concurrent;
using Prebind.Metadata;

namespace Prebind.Rules;

/// <summary>The fields of one type at one place under a target: the target itself, or the rows of one collection.</summary>
internal sealed class RowPlan(TypeModel type, PathRules rules, FieldPlan? collection = null, Mirror? mirror = null, RowPlan? entity = null)
{
    private const int MaxCached = 1024;

    private readonly ConcurrentDictionary<MemberPath, FieldPlan> _fields = new();
    private int _cached;

    public TypeModel Type => type;

    public PathRules Rules => rules;

    /// <summary>The collection that this is a row of; null for the target itself.</summary>
    public FieldPlan? Collection => collection;

    public Mirror? Mirror => mirror;

    /// <summary>For a form object, the same place in the entity.</summary>
    public RowPlan? Entity => entity;

    /// <summary>Whether the database holds such objects, or the entities that they are mapped to.</summary>
    public bool IsStored => (entity?.Type ?? type).Stored is { IsEntity: true } || collection is { IsStored: true };

    public WholeRules WholeRules => field ??= new WholeRules(this);

    public FieldPlan Field(MemberPath path)
    {
        if (!_fields.TryGetValue(path, out var plan))
        {
            plan = new FieldPlan(this, path);
            if (path.IsShared && Interlocked.Increment(ref _cached) <= MaxCached)
            {
                _fields[path] = plan;
            }
        }

        return plan;
    }
}
