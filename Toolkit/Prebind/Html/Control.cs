using Prebind.Metadata;

namespace Prebind.Html;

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

    /// <summary>A locked control that posts its row's key, and so says which row the others belong to.</summary>
    Key = 8,

    /// <summary>In a row's template: the row is not filled in while this is blank.</summary>
    Required = 16,

    /// <summary>It looks like a member's control, but its name does not lead to one that it can write.</summary>
    Stray = 32,

    /// <summary>A script computes it. It is never read.</summary>
    Ignored = 64,

    /// <summary>It posts nothing until a script enables it or takes it out of its template.</summary>
    Dormant = 128,
}

/// <summary>What a field offers the user, apart from its value. Rows share one.</summary>
/// <param name="Name">The name as rendered; in a row, without the row's prefix.</param>
/// <param name="Kind">The kind.</param>
/// <param name="Flags">Who may change it.</param>
/// <param name="Choices">What a select, or a set of radios or checkboxes, offered.</param>
/// <param name="Unticked">The value of a hidden input that stands in for an unticked checkbox.</param>
internal sealed record Control(
    string Name, ControlKind Kind, ControlFlags Flags = ControlFlags.None, Choices? Choices = null, string? Unticked = null)
{
    /// <summary>The value of the option that a select gains where it lacks the stored value.</summary>
    public const string KeepValue = "__PrebindKeep";

    /// <summary>Ends the name of a hidden input that is posted only while the dormant checkbox or multi-select beside it can be.</summary>
    public const string AwakeSuffix = "._awake";

    private static readonly Control?[] Recent = new Control?[4096];

    /// <summary>What binding last resolved the name to. Controls are shared between rows and requests, and so is that work.</summary>
    public object? Resolution { get; set; }

    /// <summary>For a <see cref="ControlKind.HardTextArea"/>, the most characters in a line.</summary>
    public int Width { get; init; }

    /// <summary>The composite format that the view shows a number, date or time in, such as <c>{0:C}</c>.</summary>
    public string? Format { get; init; }

    /// <summary>Whether it shows an instant as the clocks read it in the seal's time zone.</summary>
    public bool IsZoned { get; init; }

    public bool IsLocked => Flags.HasFlag(ControlFlags.Locked);

    public bool IsOpen => Flags.HasFlag(ControlFlags.Open);

    public bool IsPosition => Flags.HasFlag(ControlFlags.Position);

    public bool IsKey => Flags.HasFlag(ControlFlags.Key);

    public bool IsDormant => Flags.HasFlag(ControlFlags.Dormant);

    /// <summary>A control without choices: the same instance as last time, unless another has taken its place in the table.</summary>
    public static Control Plain(ReadOnlySpan<char> name, ControlKind kind, ControlFlags flags)
    {
        var slot = (Digest.OfText(name) + (ulong)kind + ((ulong)flags << 5)) % (ulong)Recent.Length;
        var control = Recent[slot];
        if (control is null || control.Kind != kind || control.Flags != flags || !name.SequenceEqual(control.Name))
        {
            control = new Control(name.ToString(), kind, flags);
            Recent[slot] = control;
        }

        return control;
    }

    public Control Spelled(string? format, bool isZoned) =>
        format == Format && isZoned == IsZoned ? this : this with { Format = format, IsZoned = isZoned };

    public bool Equals(Control? other) => other is not null
        && Name == other.Name && Kind == other.Kind && Flags == other.Flags && Width == other.Width
        && Format == other.Format && IsZoned == other.IsZoned && Unticked == other.Unticked && Equals(Choices, other.Choices);

    public override int GetHashCode() => HashCode.Combine(Name, Choices);

    public bool Offers(string value) => Choices is null || IsOpen || Choices.Contains(value);
}
