namespace Prebind.Html;

/// <summary>What surrounds a control and bears on it.</summary>
[Flags]
internal enum Surroundings
{
    None = 0,
    DisabledFieldset = 1,

    /// <summary>A disabled fieldset that a script may enable.</summary>
    OpenFieldset = 2,
    Template = 4,

    /// <summary>A template whose content a script may put into the form.</summary>
    OpenTemplate = 8,
    NoScript = 16,
    DataList = 32,
    Ignored = 64,
}

/// <summary>The open elements that bear on the controls within them.</summary>
internal sealed class Ancestors
{
    private readonly List<Ancestor> _open = [];

    public Surroundings Surroundings { get; private set; }

    public void Open(ReadOnlySpan<char> tag, in TagAttributes attributes, Range range)
    {
        var isOpen = attributes.Markers.HasFlag(Markers.Open);
        Surroundings? effect = tag switch
        {
            "fieldset" when !attributes.Disabled => Surroundings.None,
            "fieldset" => isOpen ? Surroundings.OpenFieldset : Surroundings.DisabledFieldset,
            "template" => isOpen ? Surroundings.OpenTemplate : Surroundings.Template,
            "noscript" => Surroundings.NoScript,
            "datalist" => Surroundings.DataList,
            _ => null,
        };
        if (effect is not null)
        {
            var ignored = attributes.Markers.HasFlag(Markers.Ignore) ? Surroundings.Ignored : Surroundings.None;
            _open.Add(new Ancestor(tag.ToString(), effect.Value | ignored, range));
            Sum();
        }
        else if (tag is "legend" && _open is [.., { Tag: "fieldset", HasLegend: false } fieldset])
        {
            // A fieldset does not disable its first legend.
            _open[^1] = fieldset with { HasLegend = true, IsInLegend = true };
            Sum();
        }
    }

    /// <summary>Returns the start tag of the element that ends, if it is one of these.</summary>
    public Range? Close(ReadOnlySpan<char> tag)
    {
        if (tag is "legend" && _open is [.., { IsInLegend: true } fieldset])
        {
            _open[^1] = fieldset with { IsInLegend = false };
            Sum();
        }

        for (var i = _open.Count - 1; i >= 0; i--)
        {
            if (tag.SequenceEqual(_open[i].Tag))
            {
                var start = _open[i].Range;
                _open.RemoveRange(i, _open.Count - i);
                Sum();
                return start;
            }
        }

        return null;
    }

    /// <summary>A form that stands in a template comes out of it whole, so only what is within the form counts.</summary>
    public void EnterForm()
    {
        for (var i = 0; i < _open.Count; i++)
        {
            _open[i] = _open[i] with { Effect = _open[i].Effect & ~(Surroundings.Template | Surroundings.OpenTemplate) };
        }

        Sum();
    }

    private void Sum() => Surroundings = _open.Where(ancestor => !ancestor.IsInLegend)
        .Aggregate(Surroundings.None, (all, ancestor) => all | ancestor.Effect);

    private readonly record struct Ancestor(string Tag, Surroundings Effect, Range Range, bool HasLegend = false, bool IsInLegend = false);
}
