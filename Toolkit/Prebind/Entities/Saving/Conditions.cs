using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Update;
using Prebind.Entities.Databases;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>Puts the expected values into the <c>WHERE</c> of the statements that EF Core sends anyway.</summary>
/// <param name="expected">The columns to compare. None, where a locked read has compared them.</param>
/// <param name="given">The columns of new rows that must be inserted even where they hold their type's default.</param>
internal sealed class Conditions(List<Expectation> expected, List<(object Entity, IProperty Property)> given)
{
    private readonly Dictionary<object, List<Expectation>> _expected = ByEntity(expected);
    private int _parameters;

    private ILookup<object, IProperty> Given => field ??= given.ToLookup(one => one.Entity, one => one.Property, IdentityComparer.Instance);

    /// <summary>Whether each expected column has <c>=</c>, and is in a row that gets an <c>UPDATE</c> or <c>DELETE</c>.</summary>
    public static bool CanServe(Expectations expectations, Dialect dialect)
    {
        var columns = expectations.Columns;
        if (expectations.Documents.Count > 0 || !columns.TrueForAll(expected => CanCompare(expected, dialect)))
        {
            return false;
        }

        return columns.TrueForAll(IsWritten) || columns
            .GroupBy(expected => (expected.Column.Table, RowKey.Of(expected.Entry, expected.Column.Table).Text))
            .All(row => row.Any(IsWritten));
    }

    /// <summary>A command that does not fit one batch comes again for the next.</summary>
    public void AddTo(IReadOnlyModificationCommand command)
    {
        // Working out the columns may add the entries that share the row.
        var columns = command.ColumnModifications;
        foreach (var entry in command.Entries)
        {
            var entity = entry.ToEntityEntry().Entity;
            if (command.EntityState != EntityState.Added && _expected.TryGetValue(entity, out var own))
            {
                AddConditions(command, entry, own);
            }

            if (given.Count > 0)
            {
                WriteGiven(columns, Given[entity]);
            }
        }
    }

    private static Dictionary<object, List<Expectation>> ByEntity(List<Expectation> all)
    {
        var byEntity = new Dictionary<object, List<Expectation>>(IdentityComparer.Instance);
        foreach (var one in all)
        {
            if (!byEntity.TryAdd(one.Entry.Entity, [one]))
            {
                byEntity[one.Entry.Entity].Add(one);
            }
        }

        return byEntity;
    }

    private static void WriteGiven(IEnumerable<IColumnModification> columns, IEnumerable<IProperty> properties)
    {
        foreach (var column in columns.Where(column => column.IsRead && properties.Contains(column.Property)))
        {
            column.IsRead = false;
            column.IsWrite = true;
        }
    }

    private static bool IsWritten(Expectation expected) => expected.Entry.State == EntityState.Deleted
        ? !expected.Entry.Metadata.IsOwned() || expected.Entry.Metadata.FindOwnership() is { IsUnique: false }
        : expected.Value.IsModified;

    private static bool CanCompare(Expectation expected, Dialect dialect) =>
        expected.Role != Role.Empty && TableLayout.Of(expected.Entry.Metadata).CanCompare(expected.Property, dialect);

    private void AddConditions(IReadOnlyModificationCommand command, IUpdateEntry entry, List<Expectation> own)
    {
        foreach (var expectation in own)
        {
            var table = expectation.Column.Table;
            if (table.Name == command.TableName && table.Schema == command.Schema)
            {
                AddCondition(command, entry, expectation);
            }
        }
    }

    private void AddCondition(IReadOnlyModificationCommand command, IUpdateEntry entry, Expectation expected)
    {
        var column = expected.Column;
        if (command.ColumnModifications.FirstOrDefault(own => own.ColumnName == column.Definition.Name) is { } modified)
        {
            modified.IsCondition = true;
            return;
        }

        ((INonTrackedModificationCommand)command).AddColumnModification(new ColumnModificationParameters(
            entry, expected.Property, column.Definition, () => $"g{_parameters++}", column.Mapping!,
            valueIsRead: false, valueIsWrite: false, columnIsKey: false, columnIsCondition: true, sensitiveLoggingEnabled: false));
    }
}
