using System.Data.Common;
using Microsoft.EntityFrameworkCore;

namespace Prebind.Entities.Databases;

/// <summary>SQLite has no row locks; its transaction holds the whole database.</summary>
internal sealed class Sqlite : Dialect
{
    protected override string Name => "Sqlite";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "SqliteExtendedErrorCode") switch
    {
        // Primary key; unique.
        1555 or 2067 => SaveFailureKind.Duplicate,

        // Foreign key; trigger, which is how RESTRICT is reported.
        787 or 1811 => SaveFailureKind.BrokenLink,

        // Check.
        275 => SaveFailureKind.NotStorable,
        _ => null,
    };

    /// <summary>The message lists the index's columns.</summary>
    public override bool Names(string message, UniqueIndex index)
    {
        var columns = string.Join(", ", index.Properties.Select(property => $"{index.Table}.{property.GetColumnName()}"));
        return message.Contains($": {columns}'", StringComparison.Ordinal) || message.Contains($"'{index.Name}'", StringComparison.Ordinal);
    }
}
