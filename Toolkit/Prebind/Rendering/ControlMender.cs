using Microsoft.AspNetCore.Http;
using Prebind.Html;

namespace Prebind.Rendering;

/// <summary>Changes the markup of controls where what a browser posts for them would not say what the user did.</summary>
internal sealed class ControlMender(FormMarkup form, HtmlPatch markup, PathString pathBase)
{
    private bool _hasScript;

    public void Mend(FormField field)
    {
        for (var element = field.First; element is not null; element = element.Next)
        {
            if (element.NeedsValue)
            {
                markup.SetAttribute(element.Tag, "value", element.Value);
            }

            if (element is { Kind: ControlKind.HardTextArea, IsEditable: true })
            {
                markup.SetAttribute(element.Tag, "wrap", null);
            }

            // Browsers let a user change a "read-only" checkbox or select.
            if (element is { IsReadOnly: true, IsEditable: false, IsDisabled: false, Kind.CanBeReadOnly: false })
            {
                markup.Lock(element);
            }
        }

        if (field is { Kind.IsTickable: true, IsDormant: true })
        {
            AddWitness(field.Main);
        }
    }

    /// <summary>
    /// A dormant checkbox is absent from a post both while it sleeps and once it is unticked. A hidden input that wakes with it tells
    /// the two apart. In a fieldset or template it does so by itself; otherwise <c>Assets/awake.js</c> enables it.
    /// </summary>
    private void AddWitness(FormElement element)
    {
        // Alpine takes only the first element of a template.
        var standsApart = element is { IsFirstInTemplate: true, InTemplate: false };
        var needsScript = standsApart || element.HasDisabledAttribute;
        var input = markup.InsertAt(standsApart ? form.Content.End : element.Tag.Start)
            .AppendHtml("<input type=\"hidden\" value=\"true\" name=\"").Append(element.Name + Control.AwakeSuffix).AppendHtml("\"");
        if (element.Tag.Start.Value < form.Content.Start.Value || element.Tag.Start.Value > form.Content.End.Value)
        {
            input.AppendHtml(" form=\"").Append(form.Id!).AppendHtml("\"");
        }

        input.AppendHtml(needsScript ? " disabled data-prebind-awake>" : ">");
        if (needsScript && !_hasScript)
        {
            _hasScript = true;
            Asset.AwakeScript.AppendScriptTag(markup.InsertAt(form.Content.End), pathBase);
        }
    }
}
