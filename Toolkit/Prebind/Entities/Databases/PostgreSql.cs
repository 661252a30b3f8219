using System.Data.Common;

namespace Prebind.Entities.Databases;

internal sealed class PostgreSql : StandardSql
{
    /// <summary>The lock that an UPDATE takes. <c>FOR UPDATE</c> would also block others' foreign keys to the row.</summary>
    public override string LockClause => " FOR NO KEY UPDATE";

    public override bool HasSavepoints => true;

    protected override string Name => "PostgreSQL";

    public override SaveFailureKind? KindOf(DbException error) => error.SqlState switch
    {
        // An exclusion constraint; a value too large for its index; a trigger's RAISE.
        "23P01" or "54000" or "P0001" => SaveFailureKind.NotStorable,
        _ => base.KindOf(error),
    };
}
