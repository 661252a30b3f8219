namespace Prebind.Html;

/// <summary>
/// Follows SVG and MathML as HTML's parser does. In them no tag is a control, none holds raw text, and a slash closes one.
/// </summary>
internal sealed class ForeignContent
{
    /// <summary>The start tags that end foreign content wherever they stand.</summary>
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Breakouts = new HashSet<string>(
        ("b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 h6 head hr i img li listing menu meta nobr ol p pre "
        + "ruby s small span strong strike sub sup table tt u ul var").Split(' ')).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<(string Name, bool HoldsHtml)> _open = [];

    /// <summary>Whether the next tag stands in foreign content.</summary>
    public bool IsCurrent => _open is [.., { HoldsHtml: false }];

    /// <summary>Takes a start tag, unless it is HTML's.</summary>
    public bool TryOpen(ReadOnlySpan<char> tag, bool isSelfClosing)
    {
        if (IsCurrent && Breakouts.Contains(tag))
        {
            Leave();
        }

        if (!IsCurrent && tag is not ("svg" or "math"))
        {
            return false;
        }

        if (!isSelfClosing)
        {
            var holdsHtml = tag is "foreignobject" or "desc" or "title" or "mi" or "mo" or "mn" or "ms" or "mtext" or "annotation-xml";
            _open.Add((tag.ToString(), holdsHtml));
        }

        return true;
    }

    /// <summary>Takes an end tag, unless it is HTML's.</summary>
    public bool TryClose(ReadOnlySpan<char> tag)
    {
        for (var i = _open.Count - 1; i >= 0; i--)
        {
            if (tag.SequenceEqual(_open[i].Name))
            {
                _open.RemoveRange(i, _open.Count - i);
                return true;
            }
        }

        Leave();
        return false;
    }

    private void Leave()
    {
        while (IsCurrent)
        {
            _open.RemoveAt(_open.Count - 1);
        }
    }
}
