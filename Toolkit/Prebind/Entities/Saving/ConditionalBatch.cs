using Microsoft.EntityFrameworkCore.Storage;
using Microsoft.EntityFrameworkCore.Update;

namespace Prebind.Entities.Saving;

/// <summary>The provider's own batch, whose commands get their conditions just before their SQL is written.</summary>
internal sealed class ConditionalBatch(ModificationCommandBatch inner, Conditions conditions) : ModificationCommandBatch
{
    public override IReadOnlyList<IReadOnlyModificationCommand> ModificationCommands => inner.ModificationCommands;

    public override bool RequiresTransaction => inner.RequiresTransaction;

    public override bool AreMoreBatchesExpected => inner.AreMoreBatchesExpected;

    public override bool TryAddCommand(IReadOnlyModificationCommand modificationCommand)
    {
        conditions.AddTo(modificationCommand);
        return inner.TryAddCommand(modificationCommand);
    }

    public override void Complete(bool moreBatchesExpected) => inner.Complete(moreBatchesExpected);

    public override void Execute(IRelationalConnection connection) => inner.Execute(connection);

    public override Task ExecuteAsync(IRelationalConnection connection, CancellationToken cancellationToken = default) =>
        inner.ExecuteAsync(connection, cancellationToken);

    internal sealed class Factory(IModificationCommandBatchFactory inner) : IModificationCommandBatchFactory
    {
        public ModificationCommandBatch Create() =>
            SaveScope.Current?.Conditions is { } conditions ? new ConditionalBatch(inner.Create(), conditions) : inner.Create();
    }
}
