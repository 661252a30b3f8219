namespace Prebind.Metadata;

/// <summary>
/// Stands for a list that is bound by itself, so that it is a collection of an object like any other. The member that holds it has no
/// name, which makes the paths <c>[0].Name</c>.
/// </summary>
internal abstract class ListHolder
{
    /// <summary>Told of a new list, as an array needs one to gain a row.</summary>
    protected Action<object>? Replaced { get; private set; }

    public static Type TypeFor(Type list) => typeof(Typed<>).MakeGenericType(list);

    /// <summary>The list that an object holds, or the object itself if it is no holder.</summary>
    public static object Unwrap(object value) => value is ListHolder holder ? holder.Held() : value;

    public static ListHolder Create(TypeModel type, object list, Action<object>? replaced)
    {
        var holder = (ListHolder)type.Create();
        holder.Hold(list);
        holder.Replaced = replaced;
        return holder;
    }

    /// <summary>Takes a list that the app has put in the first one's place, if it is of the same type.</summary>
    public abstract void Hold(object? list);

    protected abstract object Held();

    private sealed class Typed<TList> : ListHolder
        where TList : notnull
    {
        private TList _items = default!;

        public TList Items
        {
            get => _items;
            set
            {
                _items = value;
                Replaced?.Invoke(value);
            }
        }

        public override void Hold(object? list) => _items = list is TList fitting ? fitting : _items;

        protected override object Held() => _items;
    }
}
