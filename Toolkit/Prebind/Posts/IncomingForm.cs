using System.Globalization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Rules;
using Prebind.Seals;

namespace Prebind.Posts;

/// <summary>The request's form and its seal, opened and read once for all targets.</summary>
/// <param name="action">The request.</param>
/// <param name="handler">The handler that runs.</param>
/// <param name="checker">Opens the seal.</param>
/// <param name="cultures">Finds the culture that it names.</param>
/// <param name="histories">Knows what the seal has saved before.</param>
/// <param name="options">The limits.</param>
/// <param name="log">The page's log.</param>
internal sealed class IncomingForm(
    ActionContext action,
    string handler,
    SealChecker checker,
    SealCultures cultures,
    HistoryStore histories,
    PrebindOptions options,
    PageLog log)
{
    private (Seal? Seal, Refusal? Refusal)? _opened;
    private SealedPostReader? _reader;

    public IFormCollection Values { get; private set; } = FormCollection.Empty;

    public UrlValues Url => field ??= new UrlValues(action.RouteData.Values, Request.Query);

    /// <summary>The seal, if it was made for this page, handler and user. It may have expired.</summary>
    public Seal? Seal => _opened is (var seal, var refusal) && (refusal is null || refusal == Refusal.Expired) ? seal : null;

    /// <summary>The seal even if it is refused. It still tells how the posted texts are to be read.</summary>
    public Seal? ReadableSeal => _opened?.Seal;

    /// <summary>The culture that the form was rendered in, which the user may have left since.</summary>
    public CultureInfo Culture => cultures.Of(ReadableSeal);

    /// <summary>What earlier posts of the seal have saved, if any has.</summary>
    public SealHistory? History { get; private set; }

    /// <summary>Why targets have refused the form. An expired seal may also be another row's.</summary>
    public List<Refusal> Refusals { get; } = [];

    /// <summary>Whether a unit test has made it. No form was rendered for it then, so it is read as an unsealed one.</summary>
    public bool IsOfUnitTest { get; set; }

    public bool IsRefused => Refusals.Count > 0;

    /// <summary>Whether it was refused, and nothing says which of its values the user changed.</summary>
    public bool IsUnknown => Refusals.Exists(refusal => refusal != Refusal.Expired);

    private HttpRequest Request => action.HttpContext.Request;

    public async ValueTask ReadValuesAsync()
    {
        Values = action.HttpContext.Features.Get<IFormFeature>()?.Form ?? Values;
        if (Values != FormCollection.Empty || HttpMethods.IsGet(Request.Method) || !Request.HasFormContentType)
        {
            return;
        }

        try
        {
            Values = await Request.ReadFormAsync(action.HttpContext.RequestAborted);
        }
        catch (InvalidDataException exception)
        {
            throw LimitException.Unreadable(exception.Message);
        }
    }

    public async ValueTask OpenAsync()
    {
        if (_opened is null)
        {
            await ReadValuesAsync();
            TextLimit.Check(Request, Values, options);
            _opened = checker.Open(Values[Seal.FieldName], action.HttpContext, log.Page, SubmitsTo);
        }
    }

    /// <summary>Whether this request is for one of these handlers: the one that runs, or the one that its URL asks for.</summary>
    public bool SubmitsTo(IEnumerable<string> handlers) =>
        handlers.Contains(handler, StringComparer.OrdinalIgnoreCase)
        || handlers.Contains(Request.Method + Url.Handler, StringComparer.OrdinalIgnoreCase);

    public async ValueTask<Post> ReadAsync(Target target, FieldNames names, LoadedObject loaded)
    {
        await OpenAsync();
        var (opened, refusal) = _opened!.Value;
        if (loaded.IsNew && opened?.Page == log.Page && opened.Find(target.Name)?.Root is { Key.Length: > 0, HasNoFields: false })
        {
            Refuse(Refusal.LostRow);
            return new Post(null, []) { IsRefused = true };
        }

        Refuse(refusal);
        if (Seal is not { } seal)
        {
            return new Post(null, []) { IsRefused = true };
        }

        if (!await checker.ServesAsync(seal, Url, target.Name, loaded.Key, servesCreatedRow: target.IsByHand))
        {
            Refuse(Refusal.OtherRow);
            return new Post(null, []) { IsRefused = true };
        }

        _reader ??= ReadFields(await WithHistoryAsync(seal));
        var index = seal.IndexOf(target.Name);
        var root = index < 0 ? null : _reader.Roots[index];

        // A form without fields may have buttons for other rows, of whose versions it knows nothing.
        root = root is { Sealed.HasNoFields: true } && root.Sealed.Key != loaded.Key ? null : root;
        if (root is not null)
        {
            if (root.Sealed.Key is null && !loaded.IsNew)
            {
                root.WriteAsPosted();
            }

            Intents.Judge(root, _reader.IsPartial);
        }

        var unknown = UnknownNames(_reader.Unmatched, names, loaded);
        return new Post(root, unknown) { IsRefused = IsRefused, Culture = Culture, Zone = seal.Zone };
    }

    private static IEnumerable<string> EditableNames(SealedRow row, string prefix)
    {
        var own = row.Fields.Where(field => !field.Control.IsLocked).Select(field => prefix + field.Control.Name);
        var beneath = from collection in row.Collections
                      from inner in collection.Rows
                      from name in EditableNames(inner, $"{prefix}{collection.Name}[{inner.Label}].")
                      select name;
        return own.Concat(beneath);
    }

    private List<IgnoredField> UnknownNames(List<string> unmatched, FieldNames names, LoadedObject loaded)
    {
        var unknown = new List<IgnoredField>();
        foreach (var name in unmatched)
        {
            var start = names.StartOf(name, loaded.Type);
            if (start > 0 || (start == 0 && !names.IsTaken(name)))
            {
                var member = loaded.Type.Paths.FindMember(name.AsSpan(start), loaded.Value);
                unknown.Add(new IgnoredField(name, IgnoreReason.NotOnForm, member is null ? null : LostEdit.Of(member, Values[name])));
            }
        }

        return unknown;
    }

    private async ValueTask<Seal> WithHistoryAsync(Seal seal)
    {
        History = seal.IsShared ? null : await histories.ReadAsync(seal, log);
        if (History is { Seen: { } seen, SeenToken: { } token } && Values[Seal.SeenFieldName] == token)
        {
            History = new SealHistory { Targets = seen };
        }

        return History?.ApplyTo(seal) ?? seal;
    }

    private SealedPostReader ReadFields(Seal seal)
    {
        var reader = new SealedPostReader(seal, Values, options);
        if (reader is { Matched: 0, Unmatched.Count: > 0 })
        {
            var expected = seal.Targets.SelectMany(target => EditableNames(target.Root, "")).ToList();
            if (expected.Count > 0)
            {
                log.Logger.NothingMatched(log.Page, Log.Names(expected), Log.Names(reader.Unmatched));
            }
        }

        return reader;
    }

    private void Refuse(Refusal? refusal)
    {
        if (refusal is not null && !Refusals.Contains(refusal))
        {
            Refusals.Add(refusal);
        }
    }
}
