namespace Prebind.Testing.Auditing;

/// <summary>What the audit says of a control.</summary>
internal static class Reasons
{
    public const string NoName = "It has no name, so a browser does not post it.";
    public const string NotMultipart = "The form lacks `enctype=\"multipart/form-data\"`, so a browser posts only the file's name.";
    public const string NoMember = "Its name leads to no member that it can write, and to no property or parameter that MVC binds.";
    public const string Ignored = "It is marked `data-prebind=\"ignore\"`, so it is never read.";
    public const string NoColumn = "Its member is written, but the EF Core model gives that no column.";
    public const string FormOnly = "Its member is [FormOnly], so it does not reach the entity.";
    public const string Repeated = "Several controls have this name, and the member takes only the first one's value.";

    public static string Of(IgnoreReason refusal) => refusal switch
    {
        IgnoreReason.Policy => "This user does not meet its member's [BindPolicy].",
        IgnoreReason.Protected => "Its member is a key, a token, a generated value or the link to a parent, or has no public setter.",
        _ => "`Only`, `Except` or an attribute leaves its member out, its mapping goes one way, or its row cannot be added or removed.",
    };
}
