using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Text;
using Prebind.Html;
using Prebind.Metadata;
using Header = Prebind.Seals.SealWriter.Header;
using Parts = Prebind.Seals.SealWriter.Parts;

namespace Prebind.Seals;

/// <summary>Reads a seal's payload, of any version that was released. Whatever the bytes, it returns a seal or null.</summary>
internal ref struct SealReader
{
    private const int MaxDepth = 64;

    private readonly List<Control> _controls = [];
    private readonly List<Choices> _choices = [];
    private readonly byte _version;
    private ReadOnlySpan<byte> _rest;

    private SealReader(ReadOnlySpan<byte> payload)
    {
        _rest = payload;
        _version = ReadByte();
        Require(_version is >= 1 and <= SealWriter.Version);
    }

    public static Seal? Read(ReadOnlySpan<byte> payload)
    {
        try
        {
            var reader = new SealReader(payload);
            var seal = reader.ReadSeal(reader._version == 1 ? Header.None : (Header)reader.ReadByte());
            return reader._rest.IsEmpty ? seal : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private Seal ReadSeal(Header header) => new()
    {
        Version = _version,
        Id = new(Take(16)),
        Issued = DateTimeOffset.FromUnixTimeSeconds(ReadNumber(uint.MaxValue * 16L)),
        IsShared = header.HasFlag(Header.Shared),
        Page = ReadText(),
        User = ReadText(),
        Handlers = ReadTexts(),
        Draft = ReadText(),
        Kept = ReadTexts(),
        Url = header.HasFlag(Header.Url) ? ReadUrl() : null,
        Culture = header.HasFlag(Header.Culture) ? ReadText() : null,
        Zone = header.HasFlag(Header.Zone) ? ReadZone() : null,
        Targets = ReadTargets(),
    };

    // On a server that lacks the zone, the form's times cannot be read.
    private TimeZoneInfo ReadZone()
    {
        var zone = ZoneText.Read(ReadText());
        Require(zone is not null);
        return zone;
    }

    private SealedUrl ReadUrl()
    {
        var site = ReadText();
        var names = ReadTexts();
        var accepted = new string[ReadNumber(_rest.Length + 1L)][];
        for (var i = 0; i < accepted.Length; i++)
        {
            accepted[i] = ReadTexts(names.Length);
        }

        return new(site, names, accepted);
    }

    private SealedTarget[] ReadTargets()
    {
        var targets = new SealedTarget[ReadCount()];
        for (var i = 0; i < targets.Length; i++)
        {
            targets[i] = new(ReadText(), ReadRow("", 0));
        }

        return targets;
    }

    private SealedRow ReadRow(string usualLabel, int depth)
    {
        Require(depth < MaxDepth);
        var parts = (Parts)ReadByte();
        return new()
        {
            Label = parts.HasFlag(Parts.Label) ? ReadText() : usualLabel,
            HasOwnLabel = parts.HasFlag(Parts.OwnLabel),
            Key = parts.HasFlag(Parts.Key) ? ReadText() : null,
            Remove = parts.HasFlag(Parts.Remove) ? ReadControl() : null,
            Fields = ReadFields(),
            Versions = parts.HasFlag(Parts.Versions) ? ReadVersions() : [],
            Collections = parts.HasFlag(Parts.Collections) ? ReadCollections(depth) : [],
        };
    }

    private SealedField[] ReadFields()
    {
        var fields = new SealedField[ReadCount()];
        _controls.EnsureCapacity(fields.Length);
        for (var i = 0; i < fields.Length; i++)
        {
            var control = ReadControl();
            var flags = ReadByte();
            var shown = ReadDigest();
            var loaded = (flags & SealWriter.SameDigests) != 0 ? shown : ReadDigest();
            var own = (FieldFlags)flags & (FieldFlags.Always | FieldFlags.Unchecked | FieldFlags.Secret);
            fields[i] = new SealedField(control, shown, loaded, own);
            if ((flags & SealWriter.HasTicks) != 0)
            {
                fields[i] = fields[i] with { Ticked = [.. ReadChoices(ReadChoicesNumber()).Values] };
            }

            if ((flags & SealWriter.HasShownValue) != 0)
            {
                fields[i] = fields[i] with { ShownValue = ReadDigest() };
            }
        }

        return fields;
    }

    private (string, ulong)[] ReadVersions()
    {
        var versions = new (string, ulong)[ReadCount()];
        for (var i = 0; i < versions.Length; i++)
        {
            versions[i] = (ReadText(), ReadDigest());
        }

        return versions;
    }

    private SealedCollection[] ReadCollections(int depth)
    {
        var collections = new SealedCollection[ReadCount()];
        for (var i = 0; i < collections.Length; i++)
        {
            var name = ReadText();
            var count = (int)ReadNumber(int.MaxValue);
            var rows = new SealedRow[ReadCount()];
            for (var index = 0; index < rows.Length; index++)
            {
                rows[index] = ReadRow(Labels.Of(index), depth + 1);
            }

            collections[i] = new(name, count, rows, ReadByte() == 0 ? null : ReadRow(Labels.Template, depth + 1));
        }

        return collections;
    }

    private Control ReadControl()
    {
        var number = (int)ReadNumber(_controls.Count);
        if (number > 0)
        {
            return _controls[number - 1];
        }

        var previous = _controls.Count == 0 ? null : _controls[^1];
        var control = ReadKnownControl(previous) ?? ReadNewControl(previous);
        _controls.Add(control);
        return control;
    }

    private Control? ReadKnownControl(Control? previous)
    {
        if (_version != SealWriter.Version || KnownControl.Find(previous, _rest) is not { } known)
        {
            return null;
        }

        var choices = known.Control.Choices;
        if (known.ChoicesNumber > 0 && (known.ChoicesNumber > _choices.Count || !_choices[known.ChoicesNumber - 1].Equals(choices)))
        {
            return null;
        }

        if (choices is not null && known.ChoicesNumber == 0)
        {
            _choices.Add(choices);
        }

        Take(known.Bytes.Length);
        return known.Control;
    }

    private Control ReadNewControl(Control? previous)
    {
        var bytes = _rest;
        var control = DecodeControl(previous?.Name ?? "", out var choicesNumber);
        if (_version == SealWriter.Version)
        {
            KnownControl.Note(previous, bytes[..^_rest.Length], control, choicesNumber);
        }

        return control;
    }

    private Control DecodeControl(string previous, out int choicesNumber)
    {
        var shared = (int)ReadNumber(previous.Length);
        var own = Take(ReadCount());
        Span<char> name = shared + own.Length <= 128 ? stackalloc char[shared + own.Length] : new char[shared + own.Length];
        previous.AsSpan(0, shared).CopyTo(name);
        name = name[..(shared + Encoding.UTF8.GetChars(own, name[shared..]))];

        // Version 1 has the flags in the top three bits of the kind's byte.
        var first = ReadByte();
        var kind = (ControlKind)(first & (_version == 1 ? 31 : 63));
        var flags = (ControlFlags)(_version == 1 ? first >> 5 : ReadByte());
        Require(Enum.IsDefined(kind));
        var format = _version > 1 && (first & SealWriter.HasFormat) != 0 ? ReadText() : null;
        choicesNumber = kind.HasChoices ? ReadChoicesNumber() : 0;
        var control = kind switch
        {
            ControlKind.HardTextArea => new Control(name.ToString(), kind, flags) { Width = Math.Max(1, (int)ReadNumber(int.MaxValue)) },
            { HasChoices: true } => new Control(name.ToString(), kind, flags, ReadChoices(choicesNumber), ReadTexts().FirstOrDefault()),
            _ => Control.Plain(name, kind, flags),
        };
        return control.Spelled(format, isZoned: _version > 1 && (first & SealWriter.IsZoned) != 0);
    }

    private int ReadChoicesNumber() => (int)ReadNumber(_choices.Count);

    private Choices ReadChoices(int number)
    {
        if (number > 0)
        {
            return _choices[number - 1];
        }

        var numbers = new long[ReadCount()];
        long previous = 0;
        for (var i = 0; i < numbers.Length; i++)
        {
            previous += ReadNumber(long.MaxValue - previous);
            numbers[i] = previous;
        }

        _choices.Add(new(numbers, ReadTexts()));
        return _choices[^1];
    }

    private string[] ReadTexts() => ReadTexts(ReadCount());

    private string[] ReadTexts(int count)
    {
        string[] texts = count == 0 ? [] : new string[count];
        for (var i = 0; i < texts.Length; i++)
        {
            texts[i] = ReadText();
        }

        return texts;
    }

    private string ReadText() => Encoding.UTF8.GetString(Take(ReadCount()));

    private ulong ReadDigest()
    {
        var bytes = Take(Digest.Bytes);
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes) | ((ulong)BinaryPrimitives.ReadUInt16LittleEndian(bytes[4..]) << 32);
    }

    // Each thing counted takes at least a byte, so no count can ask for more memory than the payload's size justifies.
    private int ReadCount() => (int)ReadNumber(_rest.Length);

    private long ReadNumber(long max)
    {
        long number = 0;
        for (var shift = 0; ; shift += 7)
        {
            var next = ReadByte();
            Require(shift < 63);
            number |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                Require(number <= max);
                return number;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private byte ReadByte() => Take(1)[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Take(int length)
    {
        Require(length <= _rest.Length);
        var taken = _rest[..length];
        _rest = _rest[length..];
        return taken;
    }

    private static void Require([DoesNotReturnIf(false)] bool condition)
    {
        if (!condition)
        {
            Fail();
        }

        static void Fail() => throw new InvalidDataException("The seal's payload is malformed.");
    }
}
