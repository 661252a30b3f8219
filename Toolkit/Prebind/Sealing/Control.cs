using Prebind.Metadata;

namespace Prebind.Sealing;

/// <summary>The kinds of control that browsers treat differently. The numbers are part of the seal's format.</summary>
internal enum ControlKind : byte
{
    Text = 0,
    TextArea = 1,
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
}

[Flags]
internal enum ControlFlags : byte
{
    None = 0,

    /// <summary>Hidden, read-only or disabled.</summary>
    Locked = 1,

    /// <summary>A script supplies the value, so it need not be among the choices.</summary>
    Open = 2,

    /// <summary>A row's position, which a script fills in even where the user entered nothing.</summary>
    Position = 4,
}

/// <summary>The control, or group of controls, behind one field name.</summary>
/// <param name="Name">The name as rendered; in a row, without the row's prefix.</param>
/// <param name="Kind">The kind.</param>
/// <param name="Flags">Who may change it.</param>
/// <param name="Choices">What a select, radio group or checkbox group offered.</param>
/// <param name="Unticked">The value of a hidden input that stands in for an unticked checkbox.</param>
internal sealed record Control(
    string Name, ControlKind Kind, ControlFlags Flags = ControlFlags.None, Choices? Choices = null, string? Unticked = null)
{
    /// <summary>The value of the option that a select gains where it lacks the stored value.</summary>
    public const string KeepValue = "__PrebindKeep";

    private static readonly Control?[] Recent = new Control?[4096];

    /// <summary>What binding last resolved the name to. Controls are shared between rows and requests, and so is that work.</summary>
    public object? Resolution { get; set; }

    public bool IsLocked => (Flags & ControlFlags.Locked) != 0;

    public bool IsOpen => (Flags & ControlFlags.Open) != 0;

    /// <summary>Whether posting nothing means that nothing is ticked.</summary>
    public bool IsTickable => Kind is ControlKind.Checkbox or ControlKind.MultiSelect;

    /// <summary>Whether browsers post its value in HTML's own format, whatever the user's culture.</summary>
    public bool IsInvariant => Kind is >= ControlKind.Number and <= ControlKind.Week;

    /// <summary>A control without choices: the same instance as last time, unless another has taken its place in the table.</summary>
    public static Control Plain(ReadOnlySpan<char> name, ControlKind kind, ControlFlags flags)
    {
        ref var recent = ref Recent[(Digest.OfText(name) + (ulong)kind) % (ulong)Recent.Length];
        return recent is { } known && known.Kind == kind && known.Flags == flags && name.SequenceEqual(known.Name)
            ? known
            : recent = new(name.ToString(), kind, flags);
    }

    public bool Equals(Control? other) =>
        other is not null && (Name, Kind, Flags, Unticked) == (other.Name, other.Kind, other.Flags, other.Unticked) && Equals(Choices, other.Choices);

    public override int GetHashCode() => HashCode.Combine(Name, Choices);

    public bool Offers(string value) => Choices is null || IsOpen || Choices.Contains(value);
}
