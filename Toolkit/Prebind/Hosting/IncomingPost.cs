using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Prebind.Binding;
using Prebind.Diagnostics;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Hosting;

/// <summary>Why a post was refused: for the log and the counter, and for the user.</summary>
internal sealed record Refusal(string Reason, string Message)
{
    public static readonly Refusal Missing = new("missing", Messages.SealMissing);
    public static readonly Refusal Altered = new("altered", Messages.SealAltered);
    public static readonly Refusal Expired = new("expired", Messages.SealExpired);
    public static readonly Refusal OtherUser = new("of another user", Messages.SealOfOtherUser);
    public static readonly Refusal OtherRow = new("of another row", Messages.SealOfOtherRow);
    public static readonly Refusal OtherHandler = new("of another page or handler", Messages.SealOfOtherHandler);
}

/// <summary>The request's form and its seal, opened and read once for all targets.</summary>
internal sealed class IncomingPost(PageRequest request)
{
    private bool _isOpened;
    private Refusal? _fault;
    private PostReader? _reader;

    public IFormCollection Form { get; private set; } = FormCollection.Empty;

    /// <summary>The seal, if it was made for this page, handler and user. It may have expired.</summary>
    public Seal? Seal { get; private set; }

    /// <summary>Why a target refused the post, if one did.</summary>
    public Refusal? Refusal { get; private set; }

    /// <summary>The handler that the URL asks for, such as <c>PostDelete</c>, whether or not the page has it.</summary>
    public string RequestedHandler => request.Http.Request.Method + Url.Handler;

    public UrlValues Url => field ??= new(request.Context.RouteData.Values, request.Http.Request.Query);

    public async ValueTask ReadFormAsync()
    {
        Form = request.Http.Features.Get<IFormFeature>()?.Form ?? Form;
        if (Form == FormCollection.Empty && !HttpMethods.IsGet(request.Http.Request.Method) && request.Http.Request.HasFormContentType)
        {
            try
            {
                Form = await request.Http.Request.ReadFormAsync(request.Http.RequestAborted);
            }
            catch (InvalidDataException exception)
            {
                throw new LimitException($"Nothing was saved, because the form could not be read. {exception.Message}");
            }
        }
    }

    public async ValueTask OpenAsync()
    {
        await ReadFormAsync();
        if (_isOpened)
        {
            return;
        }

        _isOpened = true;
        RedisplayLimit.CheckTexts(request.Http.Request, Form, request.Prebind.Options);
        var text = Form[Seal.FieldName];
        var seal = text.Count == 0 ? null : request.Prebind.Seals.Open(text[0]!);
        _fault = seal is null ? (string.IsNullOrEmpty(text) ? Refusal.Missing : Refusal.Altered)
            : seal.Page != request.Setup.Path || !Submits(seal.Handlers) ? Refusal.OtherHandler
            : seal.Url is { } url && url.Site != UrlValues.SiteOf(request.Http.Request) ? Refusal.OtherHandler
            : seal.User != (seal.Version == 1 ? UserId.OfVersion1(request.Http.User) : UserId.Of(request.Http.User)) ? Refusal.OtherUser
            : request.Prebind.Time.GetUtcNow() - seal.Issued > request.Prebind.Options.SealLifetime ? Refusal.Expired
            : null;
        Seal = _fault is null || _fault == Refusal.Expired ? seal : null;
    }

    public bool Submits(IEnumerable<string> handlers) =>
        handlers.Contains(request.Handler.Name, StringComparer.OrdinalIgnoreCase)
            || handlers.Contains(RequestedHandler, StringComparer.OrdinalIgnoreCase);

    /// <summary>What was posted for a subject, and the names that would lead into it but are not on the form.</summary>
    /// <param name="subject">The loaded object.</param>
    /// <param name="mayHaveBeenSaved">Whether a form sealed for a new object also counts for a stored one.</param>
    /// <param name="ignored">Receives those names.</param>
    /// <returns>Null where the form has no field of it, or the post is refused. An expired seal still says what the user changed.</returns>
    public async ValueTask<PostedScope?> ReadAsync(Subject subject, bool mayHaveBeenSaved, List<IgnoredField> ignored)
    {
        if (_fault is not null)
        {
            Refuse(_fault);
        }

        if (Seal is null)
        {
            return null;
        }

        var index = Array.FindIndex(Seal.Targets, target => target.Name.Equals(subject.Name, StringComparison.OrdinalIgnoreCase));
        if (!await ServesAsync(Seal, index < 0 ? subject.Key : Seal.Targets[index].Root.Key, subject, mayHaveBeenSaved))
        {
            Refuse(Refusal.OtherRow);
            return null;
        }

        _reader ??= ReadFields(Seal);
        foreach (var name in _reader.Unmatched)
        {
            if (subject.Names.StartOf(name, subject.Store.Types.Of(subject.Current)) is var start
                && (start > 0 || (start == 0 && !subject.Names.IsTaken(name))))
            {
                ignored.Add(new(name, IgnoreReason.NotOnForm));
            }
        }

        var posted = index < 0 ? null : _reader.Roots[index];
        if (posted is { Sealed.Key: null } && !subject.IsNew)
        {
            posted.WriteAsPosted();
        }

        return posted;
    }

    public void ReportRefusal()
    {
        if (Refusal is not null)
        {
            request.AddFormError(request.Prebind.Messages.Format(Refusal.Message));
        }
    }

    private async ValueTask<bool> ServesAsync(Seal seal, string? sealedKey, Subject subject, bool mayHaveBeenSaved)
    {
        var key = subject.Key;
        var keys = seal.Targets.Select(target => target.Root.Key).OfType<string>().ToList();
        if (sealedKey != key)
        {
            // A seal of version 1 may have saved its row before anything remembered that.
            var wasCreated = sealedKey is null && mayHaveBeenSaved
                && (seal.Url is null || await request.Prebind.CreatedRows.WasCreatedAsync(seal, Url, subject.Name, key!));
            if (!wasCreated)
            {
                return false;
            }

            keys.Add(key!);
        }

        return seal.Url?.Accepts(Url, keys) != false;
    }

    private PostReader ReadFields(Seal seal)
    {
        var reader = new PostReader(seal, Form, request.Prebind.Options);
        if (reader is { Matched: 0, Unmatched.Count: > 0 }
            && seal.Targets.SelectMany(target => PostReader.NamesOf(target.Root)) is var expected && expected.Any())
        {
            request.Prebind.Logger.NothingMatched(request.Setup.Path, Log.Names(expected), Log.Names(reader.Unmatched));
        }

        return reader;
    }

    private void Refuse(Refusal refusal)
    {
        if (Refusal is not null && (Refusal != Refusal.Expired || refusal == Refusal))
        {
            return;
        }

        Refusal = refusal;
        var hint = refusal == Refusal.Missing && !request.Prebind.HasSeenTagHelper ? Log.TagHelperHint : "";
        request.Prebind.Logger.SealRefused(request.Setup.Path, refusal.Reason, hint);
        request.Prebind.Telemetry.Refused(request.Setup.Path, refusal.Reason);
        ReportRefusal();
        if (hint.Length > 0 && request.Services.GetRequiredService<IWebHostEnvironment>().IsDevelopment())
        {
            request.AddFormError(hint);
        }
    }
}
