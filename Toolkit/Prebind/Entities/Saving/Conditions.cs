using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Update;
using Prebind.Entities.Databases;
using Prebind.Metadata;

namespace Prebind.Entities.Saving;

/// <summary>Puts the expected values into the <c>WHERE</c> of the statements that EF Core sends anyway.</summary>
/// <param name="expected">The columns to compare. None, where a locked read has compared them.</param>
/// <param name="given">The columns of new rows that must be inserted even where they hold their type's default.</param>
internal sealed class Conditions(IEnumerable<Expectation> expected, List<(object Entity, IProperty Property)> given)
{
    private readonly ILookup<object, Expectation> _expected = expected.ToLookup(one => one.Entry.Entity, IdentityComparer.Instance);
    private readonly ILookup<object, IProperty> _given = given.ToLookup(one => one.Entity, one => one.Property, IdentityComparer.Instance);
    private int _parameters;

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
            foreach (var expectation in _expected[entity])
            {
                var table = expectation.Column.Table;
                if (command.EntityState != EntityState.Added && table.Name == command.TableName && table.Schema == command.Schema)
                {
                    AddCondition(command, entry, expectation);
                }
            }

            foreach (var column in columns.Where(column => column.IsRead && _given[entity].Contains(column.Property)))
            {
                column.IsRead = false;
                column.IsWrite = true;
            }
        }
    }

    private static bool IsWritten(Expectation expected) => expected.Entry.State == EntityState.Deleted
        ? !expected.Entry.Metadata.IsOwned() || expected.Entry.Metadata.FindOwnership() is { IsUnique: false }
        : expected.Value.IsModified;

    private static bool CanCompare(Expectation expected, Dialect dialect)
    {
        var mapping = expected.Column.Mapping!;
        var type = ClrTypes.Underlying(mapping.Converter?.ProviderClrType ?? mapping.ClrType);
        var isPlain = type.IsPrimitive || type.IsEnum || type == typeof(string) || type == typeof(byte[])
            || (type.IsValueType && type.Namespace is "System" or "NodaTime");
        var entity = expected.Entry.Metadata;
        return isPlain && expected.Role != Role.Empty && dialect.CanCompare(mapping.StoreTypeNameBase.ToLowerInvariant())
            && entity.KeepsOriginals() && entity.GetUpdateStoredProcedure() is null && entity.GetDeleteStoredProcedure() is null;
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
