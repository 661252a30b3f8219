using System.Collections;
using Prebind.Binding;
using Prebind.Metadata;

namespace Prebind;

/// <summary>A member in which the posted copy differs: from the loaded copy (a change), or only from the entity (a loss).</summary>
internal sealed record Difference(MemberPath Path, object? Value, bool IsChange);

/// <summary>Copies an entity for AutoMapper to write on, and compares such copies. Rows are left to their own maps.</summary>
/// <param name="types">The app's models.</param>
/// <param name="parent">For a row, the navigation that leads back to its parent.</param>
internal sealed class EntityGraphs(TypeCatalog types, string? parent)
{
    public object Copy(object entity) => Copy(entity, new(IdentityComparer.Instance));

    public List<Difference> Compare(object? loaded, object posted, object? entity)
    {
        var differences = new List<Difference>();
        Compare(loaded, posted, entity, [], new(IdentityComparer.Instance), differences);
        return differences;
    }

    private object Copy(object instance, Dictionary<object, object> copies)
    {
        if (copies.TryGetValue(instance, out var copy))
        {
            return copy;
        }

        copies[instance] = copy = ClrTypes.Clone(instance);
        foreach (var branch in types.Of(instance).Branches)
        {
            var shape = branch.Shape;
            if (branch.Peek(instance) is { } value)
            {
                // AutoMapper clears a collection before it fills it, so the copy needs collections of its own.
                branch.SetQuietly(copy, shape.Kind switch
                {
                    ShapeKind.Object => Copy(value, copies),
                    ShapeKind.Dictionary => Activator.CreateInstance(value.GetType(), value),
                    _ => CollectionType.For(value.GetType(), shape.Element.Type).Create(shape.Kind == ShapeKind.Rows ? [] : CollectionType.Items(value)),
                });
            }
        }

        return copy;
    }

    private void Compare(object? loaded, object posted, object? entity, Member[] prefix, HashSet<object> seen, List<Difference> differences)
    {
        var type = types.Of(posted);
        loaded ??= type.TryCreateBlank();
        var back = prefix is [.., var last] ? last.Stored?.Inverse : parent;
        foreach (var member in type.Properties.Where(member => !member.IsComputed && member.Name != back))
        {
            var path = new MemberPath([.. prefix, member]);
            var (before, after, stored) = (Read(member, loaded), member.Get(posted), Read(member, entity));
            var key = member.Shape.LinkedType?.Key[0];
            switch (member.Shape.Kind)
            {
                case ShapeKind.Rows when key is not null && member.Stored is { IsManyToMany: true }:
                    var (old, now) = (KeysIn(before, key), KeysIn(after, key));
                    differences.AddRange(old.SetEquals(now) ? [] : [new(path, new LinkChange([.. now.Except(old)], [.. old.Except(now)]), true)]);
                    break;
                case ShapeKind.Object when key is not null && !KeyText.IsUnset(Read(key, after)) && !Digest.Same(Read(key, before), Read(key, after)):
                    differences.Add(new(path, new LinkChange([key.Get(after!)], null), true));
                    break;
                case ShapeKind.Object when after is null:
                    differences.AddRange(before is null ? [] : [new(path, key is null ? null : new LinkChange([], null), true)]);
                    break;
                case ShapeKind.Object when seen.Add(after):
                    Compare(before, after, stored, path.Steps, seen, differences);
                    break;
                case ShapeKind.Dictionary:
                    differences.AddRange(CompareEntries(before as IDictionary ?? new Hashtable(), after as IDictionary ?? new Hashtable(), path));
                    break;
                case ShapeKind.Value or ShapeKind.ValueList when !Digest.Same(before, after) || (entity is not null && !Digest.Same(stored, after)):
                    differences.Add(new(path, after, !Digest.Same(before, after)));
                    break;
            }
        }
    }

    private static IEnumerable<Difference> CompareEntries(IDictionary before, IDictionary after, MemberPath path) =>
        from key in before.Keys.Cast<object>().Union(after.Keys.Cast<object>())
        where before.Contains(key) != after.Contains(key) || !Digest.Same(before[key], after[key])
        select new Difference(
            new([.. path.Steps, Item.TryCreate(path.Last.Shape, KeyText.Of(key))!]), after.Contains(key) ? after[key] : Item.Absent, true);

    private static object? Read(Member member, object? owner) => owner is null ? null : member.Get(owner);

    private static HashSet<object?> KeysIn(object? entities, Property key) => [.. CollectionType.Items(entities).Select(entity => Read(key, entity))];
}
