using System.Runtime.ExceptionServices;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Update;
using Prebind.Changes;
using Prebind.Entities.Databases;

namespace Prebind.Entities.Saving;

/// <summary>
/// One call of <c>TrySaveAsync</c>, as each <c>SaveChanges</c> within it sees it, whichever code and context make that call.
/// </summary>
internal sealed class SaveScope(EntityStore store, List<Journal> journals, Receipt? receipt)
{
    private static readonly AsyncLocal<SaveScope?> Ambient = new();

    private readonly List<Journal> _unsaved = [.. journals];
    private readonly List<JsonDocumentCheck> _documents = JsonDocumentCheck.AllOf(store, journals);
    private readonly List<ConfirmedRow> _confirmed = ConfirmedRow.AllOf(store, journals);
    private bool _hasEnded;
    private bool _hasFailed;
    private Receipt? _receipt = receipt;

    /// <summary>A task that the app's code has started may outlive the call.</summary>
    public static SaveScope? Current => Ambient.Value is { _hasEnded: false } scope ? scope : null;

    /// <summary>For the batches of the attempt that is under way.</summary>
    public Conditions? Conditions { get; private set; }

    /// <summary>Why the form was not stored. The app's code may have caught the exception.</summary>
    public List<SaveFailure> Failures { get; private set; } = [];

    /// <summary>Whether the form has been stored. What fails after that is the app's own.</summary>
    public bool HasStored { get; private set; }

    /// <summary>Runs the saving code.</summary>
    /// <param name="db">The context that it is expected to save.</param>
    /// <param name="save">The code.</param>
    public async Task RunAsync(DbContext? db, Func<Task> save)
    {
        Ambient.Value = this;
        try
        {
            await (db is null || CheckedDatabase.Serves(db) ? save() : RunAroundAsync(db, save));

            // The code has caught a fault that no input explains, such as a timeout. The form is not stored all the same.
            if (_hasFailed && Failures.Count == 0)
            {
                Failures = [new SaveFailure(SaveFailureKind.NotStorable)];
            }
        }
        finally
        {
            _hasEnded = true;
            _confirmed.ForEach(row => row.Dispose());
            if (Failures.Exists(failure => failure.IsConflict))
            {
                _confirmed.FindAll(row => row.IsAtStake).ForEach(row => row.Spare());
            }
        }
    }

    /// <summary>Sends one context's changes, whole or not at all.</summary>
    public async Task<int> SendAsync(DbContext db, IList<IUpdateEntry> entries, Func<Task<int>> send)
    {
        var own = _unsaved.FindAll(journal => new TrackerSync(db, store.Types, journal).TracksRoot());
        if (HasStored && own.Count == 0)
        {
            return await send();
        }

        try
        {
            var count = await SendCheckedAsync(db, Expect(db, own), entries, send);
            _unsaved.RemoveAll(own.Contains);
            _documents.RemoveAll(document => document.Owner.Context == db);
            _receipt = _receipt?.Context == db ? null : _receipt;
            HasStored |= own.Exists(journal => !journal.IsEmpty);
            _hasFailed &= own.Count == 0;
            Failures = [];
            return count;
        }
        catch (Exception exception) when (exception is not ConflictException)
        {
            _hasFailed |= own.Count > 0;
            var sent = entries.Select(entry => entry.ToEntityEntry()).ToList();
            Failures = await Violations.ExplainAsync(db, exception, sent, store.Cancellation);
            throw;
        }
    }

    private Expectations Expect(DbContext db, List<Journal> own)
    {
        var expectations = new Expectations(db, store.Types, own, _documents);
        RequireConfirmed(db).FindAll(row => own.Exists(journal => journal.Root == row.Entry.Entity))
            .ForEach(row => expectations.ExpectWhole(row.Entry));
        return expectations;
    }

    /// <summary>The rows that this save needs to be as the form showed them. Throws where one was not when it was loaded.</summary>
    private List<ConfirmedRow> RequireConfirmed(DbContext db)
    {
        var rows = _confirmed.FindAll(row => row.Entry.Context == db && row.IsAtStake);
        if (rows.Find(row => !row.IsCurrent) is { } changed)
        {
            Failures = [new SaveFailure(SaveFailureKind.RowChanged, changed.Entry.Entity)];
            throw new ConflictException();
        }

        return rows;
    }

    /// <summary>
    /// First with conditions alone. A row that does not match may be a conflict, or a column that merely compares unequal.
    /// </summary>
    private async Task<int> SendCheckedAsync(DbContext db, Expectations expectations, IList<IUpdateEntry> entries, Func<Task<int>> send)
    {
        var locks = !Atomic.IsGivenBy(db) || !Conditions.CanServe(expectations, Dialect.Of(db));
        var forgetGenerated = entries.NoteTemporaryKeys();
        UniqueSwap? swap = null;
        while (true)
        {
            try
            {
                var isPlain = !locks && _receipt?.Context != db;
                return isPlain ? await AttemptAsync() : await Atomic.RunAsync(db, AttemptAsync, store.Cancellation);
            }
            catch (DbUpdateConcurrencyException exception) when (!locks && !expectations.IsEmpty && exception is not ConflictException)
            {
                locks = true;
            }
            catch (InvalidOperationException exception) when (swap is null && Violations.IsCycle(exception))
            {
                swap = new UniqueSwap(db, entries.Select(entry => entry.ToEntityEntry()));
                locks = true;
            }
            catch (Exception) when (swap is not null)
            {
                swap.Forget();
                throw;
            }
            finally
            {
                Conditions = null;
            }

            forgetGenerated();
        }

        async Task<int> AttemptAsync()
        {
            if (locks)
            {
                await CheckAsync(db, expectations, entries);
                await (swap?.ParkAsync(store.Cancellation) ?? Task.CompletedTask);
            }

            Conditions = new Conditions(locks ? [] : expectations.Columns, expectations.Given);
            var count = await send();
            await CompleteReceiptAsync(db);
            return count;
        }
    }

    private async Task CheckAsync(DbContext db, Expectations expectations, IList<IUpdateEntry>? entries)
    {
        var check = new GapCheck(db, expectations, store.Cancellation);
        Failures = await check.RunAsync();
        if (Failures.Count > 0)
        {
            throw new ConflictException();
        }

        using var pause = new EntityStore.Pause(db.ChangeTracker);
        foreach (var gone in check.Gone.SelectMany(row => row.WithDependents()).Where(row => row.State == EntityState.Deleted).ToList())
        {
            entries?.Remove(entries.First(entry => entry.ToEntityEntry().Entity == gone.Entity));
            gone.State = EntityState.Detached;
        }
    }

    private Task CompleteReceiptAsync(DbContext db) => _receipt?.Context == db ? _receipt.CompleteAsync() : Task.CompletedTask;

    /// <summary>For a context that Prebind cannot reach into: the locked read, and a transaction round all of the app's code.</summary>
    private async Task RunAroundAsync(DbContext db, Func<Task> save)
    {
        db.ChangeTracker.DetectChanges();
        var entries = db.ChangeTracker.Entries().Where(entry => entry.State != EntityState.Unchanged).ToList();
        RequireConfirmed(db);
        var expectations = db.Database.IsRelational() ? Expect(db, _unsaved) : null;
        var hasAccepted = false;
        ExceptionDispatchInfo? failure = null;
        db.SavedChanges += OnSaved;
        db.SaveChangesFailed += OnFailed;
        try
        {
            var isPlain = expectations is null || (expectations.IsEmpty && _receipt is null);
            await (isPlain ? SaveAsync() : db.Database.CreateExecutionStrategy().ExecuteAsync(AttemptAsync));
        }
        catch (Exception exception) when (exception is not ConflictException)
        {
            Failures = await Violations.ExplainAsync(db, exception, entries, store.Cancellation);
            throw;
        }
        finally
        {
            db.SavedChanges -= OnSaved;
            db.SaveChangesFailed -= OnFailed;
        }

        void OnSaved(object? sender, SavedChangesEventArgs e)
        {
            hasAccepted = true;
            failure = null;
        }

        void OnFailed(object? sender, SaveChangesFailedEventArgs e) => failure = ExceptionDispatchInfo.Capture(e.Exception);

        // A failure that the code has caught must still end the transaction.
        async Task SaveAsync()
        {
            await save();
            failure?.Throw();
        }

        // A retry after the context has accepted its changes would save nothing, and report success.
        Task AttemptAsync() => hasAccepted
            ? throw new InvalidOperationException("The transaction failed after the changes were sent, and cannot be retried.")
            : Atomic.RunAsync(db, CheckAndSaveAsync, store.Cancellation);

        async Task<bool> CheckAndSaveAsync()
        {
            await CheckAsync(db, expectations!, entries: null);
            await SaveAsync();
            await CompleteReceiptAsync(db);
            return true;
        }
    }

    /// <summary>Of the type that the app's code, such as Identity's, expects of a conflict.</summary>
    private sealed class ConflictException() : DbUpdateConcurrencyException("Someone else has changed a row since it was loaded.");
}
