namespace Prebind.Html;

/// <summary>What <see cref="FormReader"/> has found of one form.</summary>
/// <param name="html">The text that all positions refer to: the form's content, or a whole page.</param>
/// <param name="id">The form's id.</param>
/// <param name="own">Its own attributes.</param>
internal sealed class FormMarkup(ReadOnlyMemory<char> html, string? id, Submission own)
{
    public ReadOnlyMemory<char> Html => html;

    public string? Id => id;

    public Submission Own => own;

    /// <summary>Where its start tag is; null for a form whose tag is the tag helper's.</summary>
    public Range? Tag { get; init; }

    /// <summary>Where its content is.</summary>
    public Range Content { get; set; } = 0..html.Length;

    /// <summary>Its controls, in the order of the document.</summary>
    public List<FormElement> Elements { get; } = [];

    /// <summary>Its buttons, and other elements, that send it somewhere.</summary>
    public List<Submission> Submitters { get; } = [];

    /// <summary>The outermost templates: where each starts, and where its content is.</summary>
    public List<(int Start, Range Content)> Templates { get; } = [];

    /// <summary>Whether a control or button outside it joins it through the <c>form</c> attribute.</summary>
    public bool IsJoined { get; set; }
}
