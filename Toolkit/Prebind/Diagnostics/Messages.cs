using System.Globalization;
using Microsoft.Extensions.Localization;
using Microsoft.Extensions.Options;

namespace Prebind.Diagnostics;

/// <summary>What Prebind says to the app's users. Each text is also its key for translation, so it never changes.</summary>
internal sealed class Messages(IOptions<PrebindOptions> options, IStringLocalizerFactory? localizers = null)
{
    public const string SealMissing = "Nothing was saved, because the form arrived without its seal. Check your entries and submit again.";
    public const string SealAltered =
        "Nothing was saved, because the form's seal was altered or could not be read. Check your entries and submit again.";
    public const string SealExpired = "Nothing was saved, because the form had expired. Check your entries and submit again.";
    public const string SealOfOtherUser =
        "Nothing was saved, because the form was opened by another user. Check your entries and submit again.";
    public const string SealOfOtherRow =
        "Nothing was saved, because the form was opened for another record. Check your entries and submit again.";
    public const string SealOfLostRow =
        "Nothing was saved, because the form was opened for another record than this address names. Copy your entries and open it again.";
    public const string SealOfOtherHandler =
        "Nothing was saved, because the form was meant for another page or handler. Check your entries and submit again.";
    public const string NotOffered = "The value chosen for {0} was not among the choices.";
    public const string NotFound = "The value chosen for {0} does not exist.";
    public const string Ambiguous = "{0} is on the form more than once, with different values.";
    public const string Required = "The {0} field is required.";
    public const string NumberFormat = "'{0}' is not a valid number for {1}. Write it like {2}.";
    public const string SkippedTime = "{0} cannot be {1}, because the clocks skip that time in your time zone.";
    public const string TooLong = "{0} can have at most {1} characters.";
    public const string TooLarge = "{0} must be between {1} and {2}.";
    public const string Conflict = "Someone else changed {0} to \"{1}\". Submit again to save what you see here.";
    public const string ConflictEmptied = "Someone else cleared {0}. Submit again to save what you see here.";
    public const string ConflictUnshown = "Someone else changed {0}. Submit again to save what you see here.";
    public const string RowChanged = "Someone else changed this record while you were editing it. Check it and submit again.";
    public const string RecordDeleted = "Nothing was saved, because someone else deleted a record that you were editing.";
    public const string RowDeleted = "Someone else deleted a row of {0} that you edited. You had entered: {1}";
    public const string RemovedRowChanged = "Someone else changed a row of {0} that you removed. Submit again to remove it anyway.";
    public const string RowsProtected = "Rows of {0} hold values that you may not change, so they cannot be removed or replaced.";
    public const string NotWritable = "Nothing was saved, because {0} cannot be changed here.";
    public const string NotWritableEntered = "Nothing was saved, because {0} cannot be changed here. You had entered: {1}";
    public const string RowMissing = "Nothing was saved, because a row of {0} is missing from the form and cannot be removed that way.";
    public const string RowUnknown = "Nothing was saved, because a row of {0} does not match the rows that were shown. It held: {1}";
    public const string RowRemovedEarlier = "Nothing was saved, because a row of {0} that you removed earlier is gone. It held: {1}";
    public const string ChooseFileAgain = "The file {0} was not saved. Choose it again.";
    public const string DraftTooLarge = "Nothing was kept, because the draft would be too large. Shorten your entries and submit again.";
    public const string Duplicate = "This {0} is already in use.";
    public const string DuplicateRecord = "Nothing was saved, because a record with these values already exists.";
    public const string BrokenLink = "Nothing was saved, because a related record is missing or still in use.";
    public const string NotStorable = "Nothing was saved, because the database does not accept one of the values.";
    public const string ValueNotStorable = "Nothing was saved, because the database does not accept this value for {0}.";
    public const string DraftExpired = "Your draft has expired. Please start again.";
    public const string KeepCurrent = "(keep current value)";
    public const string AddRow = "Add row";
    public const string RemoveRow = "Remove";
    public const string RestoreRow = "Restore";
    public const string MoveUp = "Move up";
    public const string MoveDown = "Move down";

    private readonly IStringLocalizer? _localizer = options.Value.MessageResource is not { } resource ? null
        : localizers?.Create(resource)
            ?? throw new InvalidOperationException("`PrebindOptions.MessageResource` needs `builder.Services.AddLocalization();`.");

    public string Format(string message, params object[] arguments) =>
        _localizer?[message, arguments].Value ?? string.Format(CultureInfo.CurrentCulture, message, arguments);
}
