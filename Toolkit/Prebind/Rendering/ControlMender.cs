using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Entities.Saving;
using Prebind.Html;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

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
