using System.Data.Common;

namespace Prebind.Entities.Databases;

/// <summary>MySQL and MariaDB.</summary>
internal sealed class MySql : Dialect
{
    public override string LockClause => " FOR UPDATE";

    protected override string Name => "MySql";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "Number") switch
    {
        1062 => SaveFailureKind.Duplicate,

        // The parent is in use; the parent is missing.
        1451 or 1452 => SaveFailureKind.BrokenLink,

        // Check, in MySQL and in MariaDB; a trigger's SIGNAL; a value that is cut short or malformed.
        3819 or 4025 or 1644 or 1265 or 1366 => SaveFailureKind.NotStorable,

        // Any data exception.
        _ => error.SqlState is ['2', '2', ..] ? SaveFailureKind.NotStorable : null,
    };

    /// <summary>MySQL 8 puts the table before the index's name.</summary>
    public override bool Names(string message, UniqueIndex index)
    {
        var name = index.IsPrimaryKey ? "PRIMARY" : index.Name;
        return message.EndsWith($"'{name}'", StringComparison.Ordinal)
            || message.EndsWith($"'{index.Table.Name}.{name}'", StringComparison.OrdinalIgnoreCase);
    }
}
