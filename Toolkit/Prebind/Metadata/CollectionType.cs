using System.Buffers;
using System.Collections;
using System.Collections.ObjectModel;
using System.Collections.Specialized;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Prebind.Metadata;

/// <summary>Reads, fills and creates one type of collection.</summary>
internal abstract class CollectionType
{
    public static CollectionType For(Type type, Type element) =>
        (CollectionType)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(element), type)!;

    public static object?[] Items(object? collection) =>
        collection is null ? [] : [.. collection as IEnumerable<object?> ?? ((IEnumerable)collection).Cast<object?>()];

    public abstract object Create(IReadOnlyList<object?> items);

    public abstract bool CanFill(object? collection);

    public abstract void Fill(object collection, IReadOnlyList<object?> items);

    private sealed class Typed<T>(Type type) : CollectionType
    {
        public override object Create(IReadOnlyList<object?> items)
        {
            if (type.IsArray)
            {
                return items.Cast<T>().ToArray();
            }

            if (type.IsValueType || type.GetConstructor([]) is null && !type.IsInterface)
            {
                return CreateReadOnly([.. items.Cast<T>()]);
            }

            var collection = CreateEmpty();
            Fill(collection, items);
            return collection;
        }

        public override bool CanFill(object? collection) => collection is ICollection<T> { IsReadOnly: false };

        public override void Fill(object collection, IReadOnlyList<object?> items)
        {
            var typed = (ICollection<T>)collection;
            if (collection is INotifyCollectionChanged)
            {
                Rearrange(typed, [.. items.Cast<T>()]);
                return;
            }

            typed.Clear();
            foreach (var item in items)
            {
                typed.Add((T)item!);
            }
        }

        /// <summary>EF Core listens to such a collection, and would take clearing it for the removal of every row.</summary>
        private static void Rearrange(ICollection<T> collection, List<T> items)
        {
            collection.Except(items).ToList().ForEach(item => collection.Remove(item));
            items.Except(collection).ToList().ForEach(collection.Add);
            if (collection is ObservableCollection<T> ordered && ordered.Count == items.Count)
            {
                foreach (var (index, item) in items.Index().Where(pair => !Equals(ordered[pair.Index], pair.Item)))
                {
                    ordered.Move(ordered.IndexOf(item), index);
                }
            }
        }

        private object CreateEmpty()
        {
            if (type.IsAssignableFrom(typeof(List<T>)))
            {
                return new List<T>();
            }

            return type.IsAssignableFrom(typeof(HashSet<T>)) ? new HashSet<T>() : Activator.CreateInstance(type)!;
        }

        // The immutable collections name their factory in the same attribute that collection expressions use.
        private object CreateReadOnly(List<T> items)
        {
            var builder = type.GetCustomAttribute<CollectionBuilderAttribute>();
            var factory = builder?.BuilderType.GetMethods().FirstOrDefault(method =>
                method is { Name: "CreateRange", IsGenericMethod: true }
                && method.GetParameters() is [{ ParameterType.IsInterface: true }]);
            return factory?.MakeGenericMethod(typeof(T)).Invoke(null, [items]) ?? Activator.CreateInstance(type, items)!;
        }
    }
}
