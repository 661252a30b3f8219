using AutoMapper;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Changes;
using Prebind.Mapping;
using Prebind.Metadata;

namespace Prebind;

/// <summary>
/// Finds what one changed form object or row means for its entity. AutoMapper never touches the entity: it maps the form as loaded and
/// as posted onto two copies, and what differs between them is written.
/// </summary>
internal sealed class WayBack(ProfileMap map, RowEdit row, object? entity, IServiceProvider services)
{
    private readonly IMapper _mapper = services.GetRequiredService<IMapper>();
    private readonly EntityGraphs _graphs = new(map.Entity.Catalog, row.Collection?.Plan.Entity?.Shape.Stored?.Inverse);
    private readonly List<FieldEdit> _edits = [.. row.OwnFields().Where(edit => edit.IsWrite)];

    private object AsPosted => field ??= MapBack(row.Result!);

    /// <summary>The entity as it is mapped from forms that each differ from the posted one in one member. Null where that fails.</summary>
    private List<object?> Probes => field ??= [.. map.Form.Properties
        .Where(member => member is { IsComputed: false, Shape.Kind: ShapeKind.Value })
        .Select(member => TryMapBack([member], OtherValues.For(member.Get(row.Result!), member.Shape.Type)))];

    public List<EntityWrite> Writes()
    {
        var before = entity switch
        {
            null => null,
            _ when row.IsAdded => map.CreateBlank(services),
            _ => map.ToForm(entity, services),
        };
        var writes = new List<EntityWrite>();
        foreach (var (path, value, isChange) in _graphs.Compare(before is null ? entity : MapBack(before), AsPosted, entity))
        {
            if (IsStamp(path, isChange))
            {
                writes.Add(new EntityWrite(path, value, Source: null) { IsStamp = true });
            }
            else if (isChange || FeedsAnEdit(path))
            {
                writes.Add(new EntityWrite(path, value, SourceOf(path)));
            }
        }

        return writes;
    }

    /// <summary>Whether the field's value makes any difference to the entity, for a map whose code cannot be read.</summary>
    public bool HasEffect(FieldEdit edit)
    {
        var steps = edit.Plan.Path.Steps;
        if (!Array.TrueForAll(steps, step => step is Property))
        {
            return true;
        }

        // What differs between two runs on the same form, as the time does, is no effect.
        var restless = ChangesIn(MapBack(row.Result!));
        object?[] others = [edit.Old, OtherValues.For(edit.New, edit.Plan.Shape.Type)];
        return others.Any(other => TryMapBack(steps, other) is not { } mapped || ChangesIn(mapped).Except(restless).Any());

        List<string> ChangesIn(object mapped) => _graphs.Compare(mapped, AsPosted, entity: null).ConvertAll(own => own.Path.Text);
    }

    private static object With(object owner, ReadOnlySpan<Member> steps, object? value)
    {
        var copy = ClrTypes.Clone(owner);
        var member = (Property)steps[0];
        member.SetQuietly(copy, steps.Length == 1 ? value : With(member.Get(owner)!, steps[1..], value));
        return copy;
    }

    private object MapBack(object form) => entity is null
        ? _mapper.Map(form, map.Form.Type, map.Entity.Type)
        : _mapper.Map(form, _graphs.Copy(entity), map.Form.Type, map.Entity.Type);

    private object? TryMapBack(Member[] steps, object? value)
    {
        try
        {
            return MapBack(With(row.Result!, steps, value));
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            // The app's code need not expect a made-up value.
            return null;
        }
    }

    private FieldEdit? SourceOf(MemberPath path) => _edits.Find(edit => edit.Plan.Entity?.Path.Text == path.Text)
        ?? (_edits is [{ Plan.Entity: null } only] && path.Last.Stored?.Link is null ? only : null);

    /// <summary>Whether the value comes from elsewhere than the form, as the current user does. Any change writes it.</summary>
    private bool IsStamp(MemberPath path, bool isChange)
    {
        if (map.SinkOf(path) is { } sink && (MemberMaps.IsReadable(sink) || MemberMaps.ChainsOf(sink).Count > 0))
        {
            return MemberMaps.ChainsOf(sink).Count == 0;
        }

        // A resolver's code cannot be read, so it is tried. Where a try fails, a member that the form shows may well be made from it.
        var isShown = map.Reads.Any(read => read.Steps[0] == path.Steps[0]);
        return !isChange && path.Steps.Length == 1
            && Probes.TrueForAll(probe => probe is null ? !isShown : Digest.Same(path.Read(probe), path.Read(AsPosted)));
    }

    /// <summary>
    /// Where the mapping is lossy, both copies can agree with each other and not with the entity, as "Mary" of "Mary Ann Smith" does
    /// when only the last name changes. Such a member is written too if a changed field is made from it.
    /// </summary>
    private bool FeedsAnEdit(MemberPath path)
    {
        if (_edits.Count == 0 || path.Last is not Property property || path.ReadOwner(AsPosted) is not { } owner || owner is ValueType)
        {
            return false;
        }

        var posted = map.ToForm(AsPosted, services);
        var mapped = property.Get(owner);
        property.SetQuietly(owner, path.Read(entity));
        var withStored = map.ToForm(AsPosted, services);
        property.SetQuietly(owner, mapped);
        return _edits.Exists(edit => !Digest.Same(edit.Plan.Path.Read(posted), edit.Plan.Path.Read(withStored)));
    }
}
