using System.Collections;
using System.Reflection;
using Prebind.Changes;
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

        copy = ClrTypes.Clone(instance);
        copies[instance] = copy;

        // By its fields, since no property need show the one that it reads.
        var parts = types.Of(instance).Properties.Where(property => property.Shape.Kind == ShapeKind.Object).Select(own => own.Shape.Type);
        var fields = ClrTypes.SelfAndBases(ClrTypes.Unproxied(instance.GetType()))
            .SelectMany(type => type.GetFields(ClrTypes.AnyInstance | BindingFlags.DeclaredOnly));
        foreach (var field in fields)
        {
            if (field.GetValue(instance) is not { } value || value is string)
            {
                continue;
            }

            if (value is IEnumerable && ClrTypes.ElementOf(value.GetType()) is { } element)
            {
                field.SetValue(copy, CopyOfCollection(value, element, holdsValues: ValuesIn(instance).Contains(value)));
            }
            else if (value is not Delegate && parts.Any(part => part != typeof(object) && part.IsInstanceOfType(value)))
            {
                field.SetValue(copy, Copy(value, copies));
            }
        }

        return copy;
    }

    /// <summary>AutoMapper clears a collection before it fills it, so the copy needs collections of its own.</summary>
    private object CopyOfCollection(object collection, Type element, bool holdsValues)
    {
        if (collection is IDictionary { IsReadOnly: false })
        {
            return Activator.CreateInstance(collection.GetType(), collection)!;
        }

        var type = CollectionType.For(collection.GetType(), element);
        if (!type.CanFill(collection))
        {
            return collection;
        }

        return type.Create(holdsValues || !types[element].Metadata.IsComplexType ? CollectionType.Items(collection) : []);
    }

    private IEnumerable<object?> ValuesIn(object instance) => types.Of(instance).Properties
        .Where(property => property is { IsComputed: false, Shape.Kind: ShapeKind.Value or ShapeKind.ValueList })
        .Select(property => property.Peek(instance));

    private void Compare(object? loaded, object posted, object? entity, Member[] prefix, HashSet<object> seen, List<Difference> differences)
    {
        var type = types.Of(posted);
        loaded ??= type.TryCreateBlank();
        var back = prefix is [.., var last] ? last.Stored?.Inverse : parent;
        foreach (var member in type.Properties.Where(member => !member.IsComputed && member.Name != back))
        {
            var path = new MemberPath([.. prefix, member]);
            var before = Read(member, loaded);
            var after = member.Get(posted);
            var stored = Read(member, entity);
            var key = member.Shape.LinkedType?.Key[0];
            switch (member.Shape.Kind)
            {
                case ShapeKind.Rows when key is not null && member.Stored is { IsManyToMany: true }:
                    CompareLinks(KeysIn(before, key), KeysIn(after, key), path, differences);
                    break;
                case ShapeKind.Object when key is not null && IsRelinked(Read(key, before), Read(key, after)):
                    differences.Add(new Difference(path, new LinkChange([key.Get(after!)], Removed: null), IsChange: true));
                    break;
                case ShapeKind.Object when key is not null && !KeyText.IsUnset(Read(key, before)) && KeyText.IsUnset(Read(key, after)):
                    differences.Add(new Difference(path, new LinkChange([], Removed: null), IsChange: true));
                    break;
                case ShapeKind.Object when after is null && before is not null:
                    differences.Add(new Difference(path, key is null ? null : new LinkChange([], Removed: null), IsChange: true));
                    break;
                case ShapeKind.Object when after is not null && seen.Add(after):
                    Compare(before, after, stored, path.Steps, seen, differences);
                    break;
                case ShapeKind.Dictionary:
                    differences.AddRange(CompareEntries(EntriesOf(before), EntriesOf(after), path));
                    break;
                case ShapeKind.Value when member.Stored?.Link is not null && !KeyText.IsUnset(before) && KeyText.IsUnset(after):
                    differences.Add(new Difference(path, Value: null, IsChange: true));
                    break;
                case ShapeKind.Value or ShapeKind.ValueList when !Digest.Same(before, after):
                    differences.Add(new Difference(path, after, IsChange: true));
                    break;
                case ShapeKind.Value or ShapeKind.ValueList when entity is not null && !Digest.Same(stored, after):
                    differences.Add(new Difference(path, after, IsChange: false));
                    break;
            }
        }
    }

    private static bool IsRelinked(object? oldKey, object? newKey) => !KeyText.IsUnset(newKey) && !Digest.Same(oldKey, newKey);

    private static IDictionary EntriesOf(object? dictionary) => dictionary as IDictionary ?? new Hashtable();

    private static void CompareLinks(HashSet<object?> before, HashSet<object?> after, MemberPath path, List<Difference> differences)
    {
        if (!before.SetEquals(after))
        {
            differences.Add(new Difference(path, new LinkChange([.. after.Except(before)], [.. before.Except(after)]), IsChange: true));
        }
    }

    private static IEnumerable<Difference> CompareEntries(IDictionary before, IDictionary after, MemberPath path) =>
        from key in before.Keys.Cast<object>().Union(after.Keys.Cast<object>())
        where before.Contains(key) != after.Contains(key) || !Digest.Same(before[key], after[key])
        select new Difference(
            new([.. path.Steps, Item.TryCreate(path.Last.Shape, KeyText.Of(key))!]), after.Contains(key) ? after[key] : Item.Absent, true);

    private static object? Read(Member member, object? owner) => owner is null ? null : member.Get(owner);

    private static HashSet<object?> KeysIn(object? entities, Property key) =>
        [.. CollectionType.Items(entities).Select(entity => Read(key, entity))];
}
