using System.Data.Common;

namespace Prebind.Entities.Databases;

/// <summary>A database that is not known, as far as it keeps to the SQL standard.</summary>
internal class StandardSql : Dialect
{
    public override string LockClause => " FOR UPDATE";

    public override bool HasSavepoints => false;

    protected override string Name => "";

    public override SaveFailureKind? KindOf(DbException error) => error.SqlState switch
    {
        "23505" => SaveFailureKind.Duplicate,

        // Foreign key; restrict.
        "23503" or "23001" => SaveFailureKind.BrokenLink,

        // Check; any data exception.
        "23514" or ['2', '2', ..] => SaveFailureKind.NotStorable,
        _ => null,
    };

    public override bool Names(string message, UniqueIndex index) => message.Contains($"\"{index.Name}\"", StringComparison.Ordinal);
}
