using System.Collections;
using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using Prebind.Metadata;

namespace Prebind;

/// <summary>
/// The named values of one request, in the order they were added. Names ignore case. The view reads them in <c>ViewData</c>.
/// </summary>
[SuppressMessage("Naming", "CA1710", Justification = "It is a bag of named values, not a general collection.")]
public sealed class ModelBag : IReadOnlyCollection<KeyValuePair<string, object?>>
{
    private readonly OrderedDictionary<string, object?> _values = new(StringComparer.OrdinalIgnoreCase);
    private readonly IDictionary<string, object?> _viewData;

    internal ModelBag(IDictionary<string, object?> viewData) => _viewData = viewData;

    /// <summary>The number of values.</summary>
    public int Count => _values.Count;

    /// <summary>
    /// Adds a value under the name of its type: <c>employee</c> for an <c>Employee</c>, <c>employeeList</c> for a collection of them.
    /// </summary>
    /// <param name="value">The value.</param>
    public void Add(object value) => Add(NameOf(value), value);

    /// <summary>Adds a value, or replaces the one of that name.</summary>
    /// <param name="name">The name.</param>
    /// <param name="value">The value.</param>
    public void Add(string name, object? value)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        _values[name] = value;
        _viewData[name] = value;
    }

    /// <summary>Adds all the values, replacing those of the same names.</summary>
    /// <param name="values">The values by name.</param>
    public void AddAll(IEnumerable<KeyValuePair<string, object?>> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        foreach (var (name, value) in values)
        {
            Add(name, value);
        }
    }

    /// <summary>Adds the values whose names the bag does not hold yet.</summary>
    /// <param name="values">The values by name.</param>
    public void Merge(IEnumerable<KeyValuePair<string, object?>> values) => AddAll(values.Where(value => !Contains(value.Key)));

    /// <summary>Tells whether the bag holds a value of this name.</summary>
    /// <param name="name">The name.</param>
    /// <returns>Whether it does.</returns>
    public bool Contains(string name) => _values.ContainsKey(name);

    /// <summary>Gets a value.</summary>
    /// <typeparam name="T">The value's type.</typeparam>
    /// <param name="name">The name.</param>
    /// <returns>The value, or the default of <typeparamref name="T"/> where there is none.</returns>
    /// <exception cref="InvalidOperationException">The value is of another type.</exception>
    public T? Get<T>(string name) => _values.GetValueOrDefault(name) switch
    {
        null => default,
        T value => value,
        var other => throw new InvalidOperationException(
            $"The model bag's `{name}` is a `{other.GetType().Name}`, not a `{typeof(T).Name}`."),
    };

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, object?>> GetEnumerator() => _values.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal static string NameOf(object value)
    {
        ArgumentNullException.ThrowIfNull(value);
        if (value is string or not IEnumerable)
        {
            return NameOf(value.GetType());
        }

        var element = ClrTypes.ElementOf(value.GetType());
        if (element is null || element == typeof(object))
        {
            element = ((IEnumerable)value).OfType<object>().FirstOrDefault()?.GetType()
                ?? throw new ArgumentException(
                    "An empty collection of unknown elements has no name of its own. Give it one.", nameof(value));
        }

        return NameOf(element) + "List";
    }

    internal static string CamelCase(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    private static string NameOf(Type type) => CamelCase(ClrTypes.Unproxied(type).Name.Split('`')[0]);
}
