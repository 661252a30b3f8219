using System.Buffers.Binary;
using System.Text;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>Writes a seal's payload. docs/formats.md describes the format, and <see cref="SealReader"/> reads it.</summary>
internal sealed class SealWriter : BinaryWriter
{
    public const byte Version = 2;

    /// <summary>Set beside <see cref="FieldFlags"/> where the loaded digest is the shown one, as it is for most text.</summary>
    public const byte SameDigests = 0x40;
    public const byte HasTicks = 0x80;
    public const byte HasShownValue = 0x20;

    /// <summary>Set beside a control's kind, as <see cref="IsZoned"/> is.</summary>
    public const byte HasFormat = 0x80;

    public const byte IsZoned = 0x40;

    private readonly Dictionary<Control, int> _controls = [];
    private readonly Dictionary<Control, int> _instances = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Choices, int> _choices = [];
    private string _previousName = "";

    // The default encoding throws on a lone surrogate, which a key or a choice may hold.
    private SealWriter(Stream output)
        : base(output, Encoding.UTF8)
    {
    }

    /// <summary>
    /// The optional parts of the seal itself. A part that takes a free bit needs no new version, since older seals just lack it.
    /// </summary>
    [Flags]
    public enum Header : byte
    {
        None = 0,
        Url = 1,
        Shared = 2,
        Culture = 4,
        Zone = 8,
    }

    [Flags]
    public enum Parts : byte
    {
        None = 0,
        Key = 1,
        Remove = 2,
        Collections = 4,
        Versions = 8,

        /// <summary>The row's label is not its place among the sealed rows.</summary>
        Label = 16,
        OwnLabel = 32,
    }

    public static byte[] Write(Seal seal)
    {
        using var output = new MemoryStream(capacity: 1024);
        using var writer = new SealWriter(output);
        writer.Write(Version);
        var header = seal.Url is null ? Header.None : Header.Url;
        header |= seal.IsShared ? Header.Shared : Header.None;
        header |= seal.Culture is null ? Header.None : Header.Culture;
        header |= seal.Zone is null ? Header.None : Header.Zone;
        writer.Write((byte)header);
        writer.Write(seal.Id.ToByteArray());
        writer.Write7BitEncodedInt64(seal.Issued.ToUnixTimeSeconds());
        writer.Write(seal.Page);
        writer.Write(seal.User);
        writer.WriteAll(seal.Handlers, writer.Write);
        writer.Write(seal.Draft);
        writer.WriteAll(seal.Kept, writer.Write);
        if (seal.Url is { } url)
        {
            writer.Write(url.Site);
            writer.WriteAll(url.Names, writer.Write);
            writer.WriteAll(url.Accepted, values => Array.ForEach(values, writer.Write));
        }

        if (seal.Culture is not null)
        {
            writer.Write(seal.Culture);
        }

        if (seal.Zone is not null)
        {
            writer.Write(ZoneText.Of(seal.Zone));
        }

        writer.WriteAll(seal.Targets, target =>
        {
            writer.Write(target.Name);
            writer.WriteRow(target.Root, "");
        });
        return output.ToArray();
    }

    private void WriteRow(SealedRow row, string usualLabel)
    {
        var parts = Parts.None;
        parts |= row.Label == usualLabel ? Parts.None : Parts.Label;
        parts |= row.HasOwnLabel ? Parts.OwnLabel : Parts.None;
        parts |= row.Key is null ? Parts.None : Parts.Key;
        parts |= row.Remove is null ? Parts.None : Parts.Remove;
        parts |= row.Versions.Length == 0 ? Parts.None : Parts.Versions;
        parts |= row.Collections.Length == 0 ? Parts.None : Parts.Collections;
        Write((byte)parts);
        if (parts.HasFlag(Parts.Label))
        {
            Write(row.Label);
        }

        if (row.Key is not null)
        {
            Write(row.Key);
        }

        if (row.Remove is not null)
        {
            WriteControl(row.Remove);
        }

        Write7BitEncodedInt(row.Fields.Length);
        foreach (var field in row.Fields)
        {
            WriteField(field);
        }

        if (parts.HasFlag(Parts.Versions))
        {
            WriteAll(row.Versions, WriteVersion);
        }

        if (parts.HasFlag(Parts.Collections))
        {
            WriteAll(row.Collections, WriteCollection);
        }
    }

    private void WriteVersion((string Path, ulong Digest) version)
    {
        Write(version.Path);
        WriteDigest(version.Digest);
    }

    private void WriteCollection(SealedCollection rows)
    {
        Write(rows.Name);
        Write7BitEncodedInt(rows.Count);
        Write7BitEncodedInt(rows.Rows.Length);
        for (var i = 0; i < rows.Rows.Length; i++)
        {
            WriteRow(rows.Rows[i], Labels.Of(i));
        }

        Write(rows.Template is not null);
        if (rows.Template is not null)
        {
            WriteRow(rows.Template, Labels.Template);
        }
    }

    private void WriteField(SealedField field)
    {
        WriteControl(field.Control);
        var flags = (int)field.Flags;
        flags |= field.Shown == field.Loaded ? SameDigests : 0;
        flags |= field.Ticked is { Length: > 0 } ? HasTicks : 0;
        flags |= field.ShownValue != Digest.None ? HasShownValue : 0;
        Write((byte)flags);
        WriteDigest(field.Shown);
        if (field.Shown != field.Loaded)
        {
            WriteDigest(field.Loaded);
        }

        if (field.Ticked is { Length: > 0 })
        {
            WriteChoices(Choices.Of(field.Ticked));
        }

        if (field.ShownValue != Digest.None)
        {
            WriteDigest(field.ShownValue);
        }
    }

    /// <summary>Writes a control's number, or 0 and then the control where it is the first of its kind.</summary>
    private void WriteControl(Control control)
    {
        if (_instances.TryGetValue(control, out var number) || _controls.TryGetValue(control, out number))
        {
            Write7BitEncodedInt(number);
            return;
        }

        _instances[control] = _controls[control] = _controls.Count + 1;
        var shared = control.Name.AsSpan().CommonPrefixLength(_previousName);
        shared -= shared > 0 && char.IsHighSurrogate(control.Name[shared - 1]) ? 1 : 0;
        Write7BitEncodedInt(0);
        Write7BitEncodedInt(shared);
        Write(control.Name[shared..]);
        var kind = (int)control.Kind;
        kind |= control.Format is null ? 0 : HasFormat;
        kind |= control.IsZoned ? IsZoned : 0;
        Write((byte)kind);
        Write((byte)control.Flags);
        _previousName = control.Name;
        if (control.Format is not null)
        {
            Write(control.Format);
        }

        if (control.Kind == ControlKind.HardTextArea)
        {
            Write7BitEncodedInt(control.Width);
        }

        if (control.Kind.HasChoices)
        {
            WriteChoices(control.Choices ?? Choices.Of([]));
            Write(control.Unticked is not null);
            if (control.Unticked is not null)
            {
                Write(control.Unticked);
            }
        }
    }

    private void WriteChoices(Choices choices)
    {
        Write7BitEncodedInt(_choices.GetValueOrDefault(choices));
        if (_choices.TryAdd(choices, _choices.Count + 1))
        {
            long previous = 0;
            WriteAll(choices.Numbers, number =>
            {
                Write7BitEncodedInt64(number - previous);
                previous = number;
            });
            WriteAll<string>(choices.Texts, Write);
        }
    }

    private void WriteDigest(ulong digest)
    {
        Span<byte> bytes = stackalloc byte[sizeof(ulong)];
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, digest);
        Write(bytes[..Digest.Bytes]);
    }

    private void WriteAll<T>(T[] items, Action<T> write)
    {
        Write7BitEncodedInt(items.Length);
        Array.ForEach(items, write);
    }
}
