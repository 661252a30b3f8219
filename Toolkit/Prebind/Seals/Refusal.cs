using Prebind.Diagnostics;

namespace Prebind.Seals;

/// <summary>Why a seal was refused: for the log and the counter, and for the user.</summary>
internal sealed record Refusal(string Reason, string Message)
{
    public static readonly Refusal Missing = new("missing", Messages.SealMissing);
    public static readonly Refusal Altered = new("altered", Messages.SealAltered);
    public static readonly Refusal Expired = new("expired", Messages.SealExpired);
    public static readonly Refusal OtherUser = new("of another user", Messages.SealOfOtherUser);
    public static readonly Refusal OtherRow = new("of another row", Messages.SealOfOtherRow);
    /// <summary>The form is a stored row's, and the URL leads to a new object. Submitting it there again must not make a copy.</summary>
    public static readonly Refusal LostRow = new("of another row", Messages.SealOfLostRow);

    public static readonly Refusal OtherHandler = new("of another page or handler", Messages.SealOfOtherHandler);
}
