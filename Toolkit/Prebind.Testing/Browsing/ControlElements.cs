using AngleSharp.Dom;
using Prebind.Html;

namespace Prebind.Testing.Browsing;

/// <summary>What HTML says of one control.</summary>
internal static class ControlElements
{
    extension(IElement control)
    {
        public string FieldName => control.GetAttribute("name") ?? "";

        /// <summary>An input's or button's type, or else the tag's name.</summary>
        public string ControlType => (control.LocalName, control.GetAttribute("type")?.ToLowerInvariant()) switch
        {
            ("input", var type) => type ?? "text",
            ("button", var type) => type is "button" or "reset" ? type : "submit",
            (var tag, _) => tag,
        };

        public bool IsButton => control.ControlType is "submit" or "image" or "button" or "reset";

        public bool HasChoices => control.ControlType is "checkbox" or "radio" or "select";

        /// <summary>The fieldsets that disable it, and itself if it is disabled. A fieldset spares what is in its first legend.</summary>
        public IEnumerable<IElement> Disablers => control.GetAncestors().OfType<IElement>()
            .Where(outer => outer.LocalName == "fieldset" && outer.HasAttribute("disabled"))
            .Where(fieldset => fieldset.Children.FirstOrDefault(child => child.LocalName == "legend")?.Contains(control) != true)
            .Concat(control.HasAttribute("disabled") ? [control] : []);

        public bool CanBePosted => !control.Disablers.Any() && control.Closest("datalist") is null;

        /// <summary>Whether its marker says that a script lets the user change it.</summary>
        public bool IsOpen => control.HasMarker("open") || control.HasMarker("position");

        public bool HasMarker(string marker) =>
            TagAttributes.Words(control.GetAttribute("data-prebind")).Contains(marker, StringComparer.OrdinalIgnoreCase);

        /// <summary>Its text as it is shown, with the white space collapsed.</summary>
        public string ShownText =>
            string.Join(' ', control.TextContent.Split(BrowserValue.Whitespace, StringSplitOptions.RemoveEmptyEntries));
    }
}
