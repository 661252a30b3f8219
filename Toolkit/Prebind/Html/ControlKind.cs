namespace Prebind.Html;

/// <summary>
/// The kinds of control that browsers treat differently. The numbers are part of the seal's format; their order means nothing.
/// </summary>
internal enum ControlKind : byte
{
    Text = 0,
    TextArea = 1,

    /// <summary>Only in seals of version 1: a textarea whose text the browser wraps.</summary>
    WrappedTextArea = 2,
    Email = 3,
    Url = 4,
    Password = 5,
    Hidden = 6,
    Color = 7,
    Number = 8,
    Range = 9,
    Date = 10,
    Time = 11,
    DateTime = 12,
    Month = 13,
    Week = 14,
    File = 15,
    Checkbox = 16,
    MultiSelect = 17,
    Radio = 18,
    Select = 19,

    /// <summary>A textarea with <c>wrap="hard"</c>. See <see cref="HardWrap"/>.</summary>
    HardTextArea = 20,
}

internal static class ControlKinds
{
    extension(ControlKind kind)
    {
        /// <summary>Whether the user picks among values that the form lists.</summary>
        public bool HasChoices => kind is ControlKind.Checkbox or ControlKind.MultiSelect or ControlKind.Radio or ControlKind.Select;

        /// <summary>Whether a browser always posts one text for it.</summary>
        public bool PostsText => !kind.HasChoices && kind != ControlKind.File;

        /// <summary>Whether posting nothing means that nothing is ticked.</summary>
        public bool IsTickable => kind is ControlKind.Checkbox or ControlKind.MultiSelect;

        /// <summary>Whether the user picks one of the values that the form lists.</summary>
        public bool ChoosesOne => kind is ControlKind.Select or ControlKind.Radio;

        public bool IsSelect => kind is ControlKind.Select or ControlKind.MultiSelect;

        public bool IsTextArea => kind is ControlKind.TextArea or ControlKind.WrappedTextArea or ControlKind.HardTextArea;

        /// <summary>Whether browsers obey its <c>readonly</c> attribute.</summary>
        public bool CanBeReadOnly => kind.PostsText && kind is not (ControlKind.Range or ControlKind.Color);

        /// <summary>Whether browsers post its value in HTML's own format, whatever the user's culture.</summary>
        public bool IsInvariant => kind is ControlKind.Number or ControlKind.Range
            or ControlKind.Date or ControlKind.Time or ControlKind.DateTime or ControlKind.Month or ControlKind.Week;

        /// <summary>Whether browsers replace a value that HTML does not allow for it.</summary>
        public bool IsSanitized => kind.IsInvariant || kind == ControlKind.Color;
    }
}
