using System.Collections.Concurrent;
using System.Data.Common;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.Extensions.Logging;

namespace Toolkit.Tests.Support;

/// <summary>Records the SQL that the app runs, and lets a test act just before a command.</summary>
public sealed class SqlRecorder : DbCommandInterceptor
{
    public ConcurrentQueue<string> Commands { get; } = new();

    public Action<string>? Before { get; set; }

    public List<string> Starting(string verb) => [.. Commands.SelectMany(command => command.Split(';', StringSplitOptions.TrimEntries)).Where(sql => sql.StartsWith(verb, StringComparison.Ordinal))];

    /// <summary>The columns that the UPDATE statements set.</summary>
    public List<string> Updated() => [.. Starting("UPDATE").SelectMany(sql =>
        System.Text.RegularExpressions.Regex.Matches(sql[..sql.LastIndexOf("WHERE", StringComparison.Ordinal)], "\"(\\w+)\" = ").Select(match => match.Groups[1].Value))];

    public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result)
    {
        Commands.Enqueue(result.CommandText);
        Before?.Invoke(result.CommandText);
        return result;
    }
}

public sealed class TestClock : TimeProvider
{
    public TimeSpan Ahead { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + Ahead;
}

/// <summary>A service through which a page tells its test what it saw, or gives the test a turn.</summary>
public sealed class Probe
{
    public List<string> Calls { get; } = [];

    public object? Seen { get; set; }

    public ChangeSet? Changes { get; set; }

    /// <summary>Runs in the handler, after loading and binding and before saving.</summary>
    public Action<PageModel>? InHandler { get; set; }

    public T Note<T>(T value, [System.Runtime.CompilerServices.CallerMemberName] string caller = "")
    {
        Calls.Add(caller);
        return value;
    }
}

public sealed class QueueLogger(ConcurrentQueue<string> lines) : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter) =>
        lines.Enqueue($"{logLevel}: {formatter(state, exception)}");

    public void Dispose()
    {
    }
}

public sealed class KeysInMemory : IXmlRepository
{
    private readonly ConcurrentQueue<XElement> _keys = new();

    public IReadOnlyCollection<XElement> GetAllElements() => [.. _keys];

    public void StoreElement(XElement element, string friendlyName) => _keys.Enqueue(element);
}
