using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Posts;

/// <summary>The sealed rows of a collection, and the rows that the post adds from its template.</summary>
internal sealed class PostedCollection(SealedCollection shown)
{
    private Dictionary<string, PostedRow>? _byLabel;

    public SealedCollection Sealed => shown;

    public List<PostedRow> Rows { get; } = new(Array.ConvertAll(shown.Rows, row => new PostedRow(row, row.Label)));

    /// <summary>Whether <see cref="RowKeys"/> has looked at it.</summary>
    public bool IsIdentified { get; set; }

    /// <summary>The labels whose keys contradict the seal, each with the texts posted under it.</summary>
    public Dictionary<string, List<string>>? Contradictions { get; set; }

    /// <summary>Finds a row, or adds it where there is a template. Nothing is sized by the number in the label.</summary>
    public PostedRow? RowAt(ReadOnlySpan<char> label)
    {
        var index = Labels.IndexOf(label);
        if (index >= 0 && index < Rows.Count && label.SequenceEqual(Rows[index].Label))
        {
            return Rows[index];
        }

        _byLabel ??= Rows.Where(row => row.Label.Length > 0).DistinctBy(row => row.Label, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(row => row.Label, StringComparer.OrdinalIgnoreCase);
        if (_byLabel.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out var known))
        {
            return known;
        }

        if (shown.Template is null || label is Labels.Template or "")
        {
            return null;
        }

        var added = new PostedRow(shown.Template, label.ToString());
        Rows.Add(added);
        _byLabel[added.Label] = added;
        return added;
    }
}
