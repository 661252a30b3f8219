using System.Collections;

namespace Prebind.Metadata;

/// <summary>Makes a dictionary, or a list of simple values, with some entries changed and the rest kept.</summary>
internal static class Entries
{
    public static object Rebuild(Shape shape, object? original, List<(Member Member, object? Value)> values) =>
        shape.Kind == ShapeKind.ValueList ? RebuildList(shape, original, values) : RebuildDictionary(shape, original, values);

    private static object RebuildList(Shape shape, object? original, List<(Member Member, object? Value)> values)
    {
        var items = CollectionType.Items(original).ToList();
        var count = items.Count;
        foreach (var (member, value) in values)
        {
            var index = (int)((Item)member).Key;
            if (index < count)
            {
                items[index] = value;
            }
            else
            {
                items.Add(value);
            }
        }

        items.RemoveAll(item => item == Item.Absent);
        return shape.Collection.Create(items);
    }

    private static IDictionary RebuildDictionary(Shape shape, object? original, List<(Member Member, object? Value)> values)
    {
        var entries = (IDictionary)Activator.CreateInstance(shape.DictionaryClass)!;
        if (original is IDictionary old)
        {
            foreach (DictionaryEntry entry in old)
            {
                entries[entry.Key] = entry.Value;
            }
        }

        values.ForEach(pair => pair.Member.Set(entries, pair.Value));
        return entries;
    }
}
