using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>What a rendered form showed, and to whom. It comes back with the post and says what the post may touch.</summary>
internal sealed record Seal
{
    public const string FieldName = "__Prebind";

    /// <summary>The field in which a partial post lists the controls it covers.</summary>
    public const string CoverageFieldName = "__PrebindOnly";

    /// <summary>
    /// The reply's header after a conflict, and the field in which a form that stays in place says that its user has seen it.
    /// </summary>
    public const string SeenHeaderName = "Prebind-Seen";
    public const string SeenFieldName = "__PrebindSeen";

    /// <summary>The version of the format that it came in.</summary>
    public byte Version { get; init; } = SealWriter.Version;

    /// <summary>Made anew for each rendered form.</summary>
    public required Guid Id { get; init; }

    public required DateTimeOffset Issued { get; init; }

    /// <summary>Whether its page is cached for many visitors, so that two posts of it need not be one person's.</summary>
    public bool IsShared { get; init; }

    public required string Page { get; init; }

    public required string User { get; init; }

    public required string[] Handlers { get; init; }

    /// <summary>Where it may be posted. Null for a seal of version 1, which does not say.</summary>
    public required SealedUrl? Url { get; init; }

    /// <summary>The tab's draft, or empty.</summary>
    public required string Draft { get; init; }

    /// <summary>The names of the kept values that existed, to tell one that has expired from one never made.</summary>
    public required string[] Kept { get; init; }

    /// <summary>The name of the culture that the form was rendered in. Null for a seal that does not say.</summary>
    public string? Culture { get; init; }

    /// <summary>The zone of its zoned controls.</summary>
    public TimeZoneInfo? Zone { get; init; }

    public required SealedTarget[] Targets { get; init; }

    public SealedTarget? Find(string target) => IndexOf(target) is >= 0 and var index ? Targets[index] : null;

    public int IndexOf(string target)
    {
        for (var i = 0; i < Targets.Length; i++)
        {
            if (Targets[i].Name.Equals(target, StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }
}

/// <summary>The part of a form that belongs to one bound object.</summary>
internal sealed record SealedTarget(string Name, SealedRow Root);

/// <summary>The fields of the bound object itself, of one row, or of a row template.</summary>
internal sealed record SealedRow
{
    /// <summary>For a row, what stands between the brackets of its names.</summary>
    public string Label { get; init; } = "";

    /// <summary>Whether the view chose the label, which is then not the row's index.</summary>
    public bool HasOwnLabel { get; init; }

    /// <summary>What earlier posts of the seal did to the row. No seal holds it.</summary>
    public SavedRow? Saved { get; init; }

    /// <summary>What identifies the object or row. Null where it is not stored yet and a post makes it.</summary>
    public string? Key { get; init; }

    /// <summary>The row's remove control, if it has one.</summary>
    public Control? Remove { get; init; }

    public SealedField[] Fields { get; init; } = [];

    public SealedCollection[] Collections { get; init; } = [];

    /// <summary>Digests of whole rows, by the path from this row's object, where any change to them is a conflict.</summary>
    public (string Path, ulong Digest)[] Versions { get; init; } = [];

    /// <summary>Whether it is there for its version alone, as the row of a form that confirms a deletion is.</summary>
    public bool HasNoFields => Fields.Length + Collections.Length == 0;
}

/// <summary>The rows of one collection, in the order shown, and the number that it held.</summary>
internal sealed record SealedCollection(string Name, int Count, SealedRow[] Rows, SealedRow? Template);

[Flags]
internal enum FieldFlags : byte
{
    None = 0,

    /// <summary>Written as posted, even if posted as shown.</summary>
    Always = 1,

    /// <summary>What is stored is not known, so a difference from it is no conflict.</summary>
    Unchecked = 2,

    /// <summary>The control did not show the stored value, so no message may.</summary>
    Secret = 4,

    /// <summary>The post made the field from a template, so it must be a new entry. No seal holds this flag.</summary>
    FromTemplate = 8,

    /// <summary>
    /// An earlier post of the seal may have stored another value, in a way that Prebind cannot see. No seal holds this flag.
    /// </summary>
    MaybeSaved = 16,
}

/// <summary>One field as it was shown.</summary>
/// <param name="control">The control, which rows share.</param>
/// <param name="shown">The digest of what a browser posts for it untouched.</param>
/// <param name="loaded">The digest of the value as loaded.</param>
/// <param name="flags">How it is to be written.</param>
internal readonly struct SealedField(Control control, ulong shown, ulong loaded, FieldFlags flags = FieldFlags.None)
{
    private const int DigestBits = 8 * Digest.Bytes;

    private readonly Rare? _rare;

    // A digest leaves two bytes of its number free. Flags of their own would make each field a quarter larger.
    private readonly ulong _flagsAndShown = Pack(flags, shown);

    public Control Control { get; init; } = control;

    public ulong Shown { get => _flagsAndShown & Digest.Mask; init => _flagsAndShown = Pack(Flags, value); }

    public ulong Loaded { get; init; } = loaded;

    public FieldFlags Flags { get => (FieldFlags)(_flagsAndShown >> DigestBits); init => _flagsAndShown = Pack(value, Shown); }

    /// <summary>For checkboxes and multi-selects, the choices that were ticked.</summary>
    public string[]? Ticked { get => _rare?.Ticked; init => _rare = Rare.Of(value, ShownValue, MaybeSaved); }

    /// <summary>Where the text shown stands for another value than the loaded one, as a rounded number does, that value's digest.</summary>
    public ulong ShownValue { get => _rare?.ShownValue ?? Digest.None; init => _rare = Rare.Of(Ticked, value, MaybeSaved); }

    /// <summary>With <see cref="FieldFlags.MaybeSaved"/>, the digest of that value.</summary>
    public ulong MaybeSaved { get => _rare?.MaybeSaved ?? Digest.None; init => _rare = Rare.Of(Ticked, ShownValue, value); }

    public bool Has(FieldFlags flag) => (Flags & flag) != 0;

    private static ulong Pack(FieldFlags flags, ulong shown) => ((ulong)flags << DigestBits) | shown;

    // A form of a thousand rows has thousands of fields, and few have any of these.
    private sealed record Rare(string[]? Ticked, ulong ShownValue, ulong MaybeSaved)
    {
        public static Rare? Of(string[]? ticked, ulong shownValue, ulong maybeSaved) =>
            ticked is null && shownValue == Digest.None && maybeSaved == Digest.None ? null : new Rare(ticked, shownValue, maybeSaved);
    }
}
