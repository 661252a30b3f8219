using System.Data.Common;

namespace Prebind.Entities.Databases;

internal sealed class SqlServer : Dialect
{
    public override string LockHint => " WITH (UPDLOCK)";

    protected override string Name => "SqlServer";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "Number") switch
    {
        // Unique index; key.
        2601 or 2627 => SaveFailureKind.Duplicate,
        547 => SaveFailureKind.BrokenLink,

        // Truncation, in its new and old wording; overflow.
        2628 or 8152 or 8115 => SaveFailureKind.NotStorable,
        _ => null,
    };

    public override bool Names(string message, UniqueIndex index) => message.Contains($"'{index.Name}'", StringComparison.Ordinal);
}
