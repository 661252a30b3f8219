using Microsoft.Extensions.Primitives;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Posts;

/// <summary>What was posted for the fields of the bound object itself, or of one row.</summary>
internal sealed class PostedRow(SealedRow shown, string label)
{
    private const int MostScanned = 64;

    private SealedField[] _fields = shown.Fields;
    private PostedValue[] _values = new PostedValue[shown.Fields.Length];
    private int _count = shown.Fields.Length;
    private Dictionary<string, int>? _byName;
    private int _next;

    public SealedRow Sealed => shown;

    /// <summary>Its label in the post, where a script may have renumbered it. Empty where another row has taken its label.</summary>
    public string Label { get; set; } = label;

    /// <summary>Whether the post makes it from its collection's template.</summary>
    public bool IsFromTemplate => shown.Label == Labels.Template;

    /// <summary>The sealed fields, followed by any dictionary entries or list elements added from a template.</summary>
    public ReadOnlySpan<SealedField> Fields => _fields.AsSpan(0, _count);

    public Span<PostedValue> Values => _values.AsSpan(0, _count);

    /// <summary>Each field with what was posted for it, for queries.</summary>
    public IEnumerable<(SealedField Field, PostedValue Value)> Pairs => _fields.Zip(_values).Take(_count);

    public PostedCollection[] Collections { get; } =
        shown.Collections.Length == 0 ? [] : Array.ConvertAll(shown.Collections, collection => new PostedCollection(collection));

    /// <summary>Where the object stands in a JSON body.</summary>
    public string Place { get; set; } = "$";

    /// <summary>What was posted for the remove control, where that asks for removal.</summary>
    public StringValues Remove { get; set; }

    public bool IsRemoved => Remove.Count > 0;

    /// <summary>Whether the post, or an unsaved one before it, adds the row.</summary>
    public bool IsAdded => shown.Key is null;

    /// <summary>Whether the post asks for any write in this row or beneath it.</summary>
    public bool IsTouched { get; set; }

    /// <summary>Whether any of its values is an entry. An added row without one is blank.</summary>
    public bool HasEntry { get; set; }

    /// <summary>Whether it, or a row beneath it, has something to report: a locked field that changed, or a row that is amiss.</summary>
    public bool IsAmiss { get; set; }

    /// <summary>Whether it was taken off the page, though nothing said that a script might do so.</summary>
    public bool IsMissing { get; set; }

    /// <summary>When the post first named this row; 0 if it never did.</summary>
    public int Order { get; set; }

    /// <summary>This row and all rows beneath it.</summary>
    public IEnumerable<PostedRow> All() => Collections.SelectMany(collection => collection.Rows).SelectMany(row => row.All()).Prepend(this);

    /// <summary>Finds a field. Browsers post in the order shown, so the first guess is nearly always right.</summary>
    public int IndexOf(ReadOnlySpan<char> name)
    {
        var index = Scan(name);
        if (index < 0 && _count > MostScanned)
        {
            index = LookUp(name);
        }

        _next = index < 0 ? _next : index + 1;
        return index;
    }

    /// <summary>For a form shown for a new object that has been stored since: nothing is known of its values, so all is written.</summary>
    public void WriteAsPosted() =>
        _fields = Array.ConvertAll(_fields, field => field with { Flags = field.Flags | FieldFlags.Always | FieldFlags.Unchecked });

    /// <summary>Makes a field from a template such as <c>Settings[*]</c>, if one fits the name. Returns its index, or -1.</summary>
    public int TryAddEntry(ReadOnlySpan<char> name)
    {
        var index = Labels.TemplateOf(name) is { } templateName ? IndexOf(templateName) : -1;
        if (index < 0)
        {
            return -1;
        }

        // The key may be one that exists but was not shown.
        var template = _fields[index];
        var control = template.Control with { Name = name.ToString(), Resolution = null };
        return Add(template with { Control = control, Flags = template.Flags | FieldFlags.Secret | FieldFlags.FromTemplate });
    }

    private int Add(SealedField field)
    {
        if (_count == _fields.Length)
        {
            Array.Resize(ref _fields, _count * 2);
            Array.Resize(ref _values, _count * 2);
        }

        _byName?.TryAdd(field.Control.Name, _count);
        _fields[_count] = field;
        return _count++;
    }

    private int Scan(ReadOnlySpan<char> name)
    {
        var index = _next;
        for (var tried = 0; tried < Math.Min(_count, MostScanned); tried++, index++)
        {
            index = index < _count ? index : 0;
            var own = _fields[index].Control.Name;
            if (own.Length == name.Length && (name.SequenceEqual(own) || name.Equals(own, StringComparison.OrdinalIgnoreCase)))
            {
                return index;
            }
        }

        return -1;
    }

    private int LookUp(ReadOnlySpan<char> name)
    {
        if (_byName is null)
        {
            _byName = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
            for (var i = 0; i < _count; i++)
            {
                _byName.TryAdd(_fields[i].Control.Name, i);
            }
        }

        return _byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var index) ? index : -1;
    }
}
