using System.Text.RegularExpressions;
using Microsoft.Extensions.Logging;

namespace Prebind.Diagnostics;

/// <summary>Prebind's log messages. They carry paths, never values.</summary>
internal static partial class Log
{
    public const string Category = "Prebind";
    public const string TagHelperHint = "If the page has a POST form, add `@addTagHelper *, Prebind` to Pages/_ViewImports.cshtml.";

    private const int MaxNames = 20;

    /// <summary>Makes field names fit for a log: a client chooses them, and a dictionary key in them is a user's value.</summary>
    public static string Names(IEnumerable<string> names) => string.Join(", ", names.Take(MaxNames)
        .Select(name => Unusual().Replace(DictionaryKey().Replace(name[..Math.Min(name.Length, 100)], "[]"), "?")));

    [LoggerMessage(1, LogLevel.Debug, "{Page}, handler {Handler}: loading runs in the order {Order}.")]
    public static partial void HookOrder(this ILogger logger, string page, string handler, string order);

    [LoggerMessage(2, LogLevel.Warning, "{Page}: ignored {Count} posted fields ({Reason}): {Fields}.")]
    public static partial void FieldsIgnored(this ILogger logger, string page, int count, IgnoreReason reason, string fields);

    [LoggerMessage(3, LogLevel.Warning, "{Page}: the post was refused, because its seal is {Reason}. {Hint}")]
    public static partial void SealRefused(this ILogger logger, string page, string reason, string hint);

    [LoggerMessage(4, LogLevel.Warning, "{Page}: the post matches no field of its form. Expected: {Expected}. Received: {Received}.")]
    public static partial void NothingMatched(this ILogger logger, string page, string expected, string received);

    [LoggerMessage(5, LogLevel.Warning,
        "{Page}: SaveChanges was called for a request that is invalid or refused. "
        + "The form's values were left out; other changes are saved.")]
    public static partial void FormHeldBack(this ILogger logger, string page);

    [LoggerMessage(6, LogLevel.Warning, "{Page}: the form is too large to post back. It has {Count} where {Limit} allows {Max}.")]
    public static partial void FormTooLarge(this ILogger logger, string page, int count, string limit, int max);

    [LoggerMessage(7, LogLevel.Warning, "{Page} binds a form, but rendered none with a seal. " + TagHelperHint)]
    public static partial void NoFormSealed(this ILogger logger, string page);

    [LoggerMessage(8, LogLevel.Warning,
        "{Page}: the setter or constructor for {Path} threw {ExceptionType}. It is shown as a field error.")]
    public static partial void SetterThrew(this ILogger logger, string page, string path, string exceptionType);

    [LoggerMessage(9, LogLevel.Warning, "{Page}: flash values were dropped, because the reply is no redirect.")]
    public static partial void FlashWithoutRedirect(this ILogger logger, string page);

    [LoggerMessage(10, LogLevel.Warning, "The kept value {Name} could not be read ({ExceptionType}) and was dropped.")]
    public static partial void KeptValueUnreadable(this ILogger logger, string name, string exceptionType);

    [LoggerMessage(11, LogLevel.Warning,
        "The app's DbContext cannot be created outside a request, so each page is checked at its first request instead of at start-up.")]
    public static partial void ChecksDeferred(this ILogger logger, Exception exception);

    [LoggerMessage(
        12, LogLevel.Debug,
        "{Page}: the form was rendered twice, because it reads navigations that were not loaded. `Include` saves that.")]
    public static partial void RenderedTwice(this ILogger logger, string page);

    [LoggerMessage(13, LogLevel.Warning,
        "PrebindOptions.Strict is not set, so a change that cannot be written is only logged while the page says that all is saved, "
        + "and any SaveChanges stores the form. Set it to true; or to false, to keep this behaviour without the warning.")]
    public static partial void StrictNotSet(this ILogger logger);

    [LoggerMessage(14, LogLevel.Warning, "{Page}: the view offers controls that will never be written ({Reason}): {Fields}.")]
    public static partial void NeverWritten(this ILogger logger, string page, string reason, string fields);

    [LoggerMessage(15, LogLevel.Warning,
        "{Page}: the cache failed with {ExceptionType}, so a form that is posted again is compared with what it first showed.")]
    public static partial void HistoryUnavailable(this ILogger logger, string page, string exceptionType);

    [LoggerMessage(16, LogLevel.Debug, "{Page}: SaveChanges was called outside TrySaveAsync, so the form's values were left out.")]
    public static partial void FormAwaitsTrySave(this ILogger logger, string page);

    [LoggerMessage(17, LogLevel.Warning,
        "{Page}: flash values are dropped, because the visitor has not given cookie consent. To keep them, set `Cookie.IsEssential` in "
        + "`CookieTempDataProviderOptions`, or in `SessionOptions` where TempData is kept in the session.")]
    public static partial void FlashWithoutConsent(this ILogger logger, string page);

    [GeneratedRegex(@"\[(?!\d+\]).*(\]|$)", RegexOptions.Singleline)]
    private static partial Regex DictionaryKey();

    [GeneratedRegex(@"[^\p{L}\p{Nd}_.\[\]-]")]
    private static partial Regex Unusual();
}
