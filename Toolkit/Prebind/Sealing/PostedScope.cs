using Microsoft.Extensions.Primitives;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Sealing;

internal enum FieldState : byte
{
    /// <summary>Not posted, which means keep.</summary>
    Absent,
    AsShown,
    Changed,

    /// <summary>Left out of a partial or unsealed post. It is kept, and not even an absent checkbox counts as unticked.</summary>
    Uncovered,
}

/// <summary>What was posted for the fields of one sealed object or row.</summary>
internal sealed class PostedScope(SealedRow shown, string label)
{
    private const int MostScanned = 64;

    private SealedField[] _fields = shown.Fields;
    private PostedValue[] _values = new PostedValue[shown.Fields.Length];
    private int _count = shown.Fields.Length;
    private Dictionary<string, int>? _byName;
    private int _next;

    public SealedRow Sealed => shown;

    public string Label => label;

    /// <summary>The sealed fields, followed by any dictionary entries or list elements added from a template.</summary>
    public ReadOnlySpan<SealedField> Fields => _fields.AsSpan(0, _count);

    public Span<PostedValue> Values => _values.AsSpan(0, _count);

    /// <summary>Each field with what was posted for it, for queries.</summary>
    public IEnumerable<(SealedField Field, PostedValue Value)> Pairs => _fields.Zip(_values).Take(_count);

    /// <summary>Where the object stands in a JSON body.</summary>
    public string Place { get; set; } = "$";

    public PostedRows[] Collections { get; } = shown.Collections.Length == 0 ? [] : Array.ConvertAll(shown.Collections, rows => new PostedRows(rows));

    /// <summary>What was posted for the remove control, where that asks for removal.</summary>
    public StringValues Remove { get; set; }

    public bool IsRemoved => Remove.Count > 0;

    /// <summary>Whether the post asks for any write in this scope or beneath it.</summary>
    public bool IsTouched { get; set; }

    /// <summary>Whether the user, or a handler before, put anything in. A new row without is blank.</summary>
    public bool HasEntry { get; set; }

    /// <summary>Whether a locked field was posted with another value.</summary>
    public bool IsForged { get; set; }

    /// <summary>When the post first named this row; 0 if it never did.</summary>
    public int Order { get; set; }

    /// <summary>Finds a field. Browsers post in the order shown, so the first guess is nearly always right.</summary>
    public int IndexOf(ReadOnlySpan<char> name)
    {
        var fields = Fields;
        for (int tried = 0, index = _next; tried < Math.Min(fields.Length, MostScanned); tried++, index++)
        {
            index = index < fields.Length ? index : 0;
            var own = fields[index].Control.Name;
            if (own.Length == name.Length && (name.SequenceEqual(own) || name.Equals(own, StringComparison.OrdinalIgnoreCase)))
            {
                _next = index + 1;
                return index;
            }
        }

        if (fields.Length <= MostScanned)
        {
            return -1;
        }

        _byName ??= _fields.Take(_count).Index().DistinctBy(field => field.Item.Control.Name, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(field => field.Item.Control.Name, field => field.Index, StringComparer.OrdinalIgnoreCase);
        return _byName.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out var found) ? (_next = found + 1) - 1 : -1;
    }

    /// <summary>For a form shown for a new object that has been stored since: nothing is known of its values, so all is written as posted.</summary>
    public void WriteAsPosted() =>
        _fields = Array.ConvertAll(_fields, field => field with { Flags = field.Flags | FieldFlags.Always | FieldFlags.Unchecked });

    public int Add(SealedField field)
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

    /// <summary>Makes a field from a template such as <c>Settings[*]</c>, if one fits the name.</summary>
    public int TryAddEntry(ReadOnlySpan<char> name)
    {
        var open = name.IndexOf('[');
        var close = open < 0 ? -1 : PathResolver.CloseOf(name, open);
        return close > open + 1 && IndexOf($"{name[..open]}[{Labels.Template}]{name[(close + 1)..]}") is >= 0 and var template
            ? Add(Fields[template] with
            {
                Control = Fields[template].Control with { Name = name.ToString(), Resolution = null },

                // The key may be one that exists but was not shown.
                Flags = Fields[template].Flags | FieldFlags.Secret | FieldFlags.FromTemplate,
            })
            : -1;
    }
}

/// <summary>What was posted for one field.</summary>
internal struct PostedValue
{
    public StringValues Text { get; set; }

    public FieldState State { get; set; }

    /// <summary>Whether the post had the name at all, if only for a hidden input that says that nothing is ticked.</summary>
    public bool IsPresent { get; set; }

    /// <summary>The uploaded files, or the value of a JSON body.</summary>
    public object? Payload { get; set; }
}

/// <summary>The sealed rows of a collection, and the rows that the post adds from its template.</summary>
internal sealed class PostedRows(SealedCollection shown)
{
    private Dictionary<string, PostedScope>? _byLabel;

    public SealedCollection Sealed => shown;

    public List<PostedScope> Rows { get; } = new(Array.ConvertAll(shown.Rows, row => new PostedScope(row, row.Label)));

    /// <summary>Finds a row, or adds it where there is a template. Nothing is sized by the number in the label.</summary>
    public PostedScope? RowAt(ReadOnlySpan<char> label)
    {
        var index = Labels.IndexOf(label);
        if (index >= 0 && index < Rows.Count && label.SequenceEqual(Rows[index].Label))
        {
            return Rows[index];
        }

        _byLabel ??= Rows.DistinctBy(row => row.Label, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(row => row.Label, StringComparer.OrdinalIgnoreCase);
        if (!_byLabel.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out var row)
            && shown.Template is not null && label is not (Labels.Template or ""))
        {
            Rows.Add(row = new(shown.Template, label.ToString()));
            _byLabel[row.Label] = row;
        }

        return row;
    }
}
