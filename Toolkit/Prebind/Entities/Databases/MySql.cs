using System.Data.Common;

namespace Prebind.Entities.Databases;

/// <summary>MySQL and MariaDB.</summary>
internal sealed class MySql : Dialect
{
    public override bool LocksForUpdate => true;

    protected override string Name => "MySql";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "Number") switch
    {
        1062 => SaveFailureKind.Duplicate,

        // The parent is in use; the parent is missing.
        1451 or 1452 => SaveFailureKind.BrokenLink,

        // Any data exception.
        _ => error.SqlState is ['2', '2', ..] ? SaveFailureKind.NotStorable : null,
    };

    public override bool Names(string message, UniqueIndex index) => message.Contains($"'{index.Name}'", StringComparison.Ordinal);
}
