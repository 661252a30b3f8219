using System.Data.Common;

namespace Prebind.Entities.Databases;

/// <summary>SQLite has no row locks; its transaction holds the whole database.</summary>
internal sealed class Sqlite : Dialect
{
    protected override string Name => "Sqlite";

    public override SaveFailureKind? KindOf(DbException error) => CodeOf(error, "SqliteExtendedErrorCode") switch
    {
        // Primary key; unique.
        1555 or 2067 => SaveFailureKind.Duplicate,

        // RESTRICT is reported as a trigger is.
        787 => SaveFailureKind.BrokenLink,
        1811 when error.Message.Contains("FOREIGN KEY constraint failed", StringComparison.Ordinal) => SaveFailureKind.BrokenLink,

        // Check; trigger.
        275 or 1811 => SaveFailureKind.NotStorable,
        _ => null,
    };

    /// <summary>The message lists the index's columns.</summary>
    public override bool Names(string message, UniqueIndex index)
    {
        var columns = string.Join(", ", index.Columns.Select(column => $"{index.Table.Name}.{column.Name}"));
        return message.Contains($": {columns}'", StringComparison.Ordinal) || message.Contains($"'{index.Name}'", StringComparison.Ordinal);
    }
}
