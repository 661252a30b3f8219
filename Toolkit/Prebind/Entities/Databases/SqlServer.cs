using System.Data.Common;
using System.Data.SqlTypes;

namespace Prebind.Entities.Databases;

internal sealed class SqlServer : Dialect
{
    public override string LockHint => " WITH (UPDLOCK)";

    public override bool HasSavepoints => false;

    protected override string Name => "SqlServer";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "Number") switch
    {
        // Unique index; key.
        2601 or 2627 => SaveFailureKind.Duplicate,

        // One number serves both kinds of constraint, but the keyword is in the message in every language.
        547 => error.Message.Contains("CHECK", StringComparison.Ordinal) ? SaveFailureKind.NotStorable : SaveFailureKind.BrokenLink,

        // Truncation, in its new and old wording; overflows; a date out of range; a trigger's own error.
        2628 or 8152 or 8115 or 220 or 242 or >= 50000 => SaveFailureKind.NotStorable,
        _ => null,
    };

    /// <summary>SqlClient throws the first for a date, and the second for a decimal, that its column cannot hold.</summary>
    public override bool IsRefusedValue(Exception error) =>
        error is SqlTypeException or OverflowException
        || (error is ArgumentException && error.Message.Contains("out of range", StringComparison.Ordinal));

    public override bool CanCompare(string storeType) => storeType is not ("text" or "ntext" or "image") && base.CanCompare(storeType);

    public override bool Names(string message, UniqueIndex index) => message.Contains($"'{index.Name}'", StringComparison.Ordinal);
}
