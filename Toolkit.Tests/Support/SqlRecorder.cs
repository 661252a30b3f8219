using System.Collections.Concurrent;
using System.Data.Common;
using Microsoft.EntityFrameworkCore.Diagnostics;

namespace Toolkit.Tests.Support;

/// <summary>Records the SQL that the app runs, and lets a test act just before a command.</summary>
public sealed class SqlRecorder : DbCommandInterceptor
{
    public ConcurrentQueue<string> Commands { get; } = new();

    public Action<string>? Before { get; set; }

    /// <summary>MariaDB's way of returning what a statement did is part of that statement.</summary>
    public List<string> Starting(string verb) =>
        [.. Commands.SelectMany(command => command.Split(';', StringSplitOptions.TrimEntries))
            .Where(sql => sql.StartsWith(verb, StringComparison.Ordinal) && !sql.Contains("ROW_COUNT()", StringComparison.Ordinal))];

    /// <summary>The columns that the UPDATE statements set.</summary>
    public List<string> Updated() => [.. Starting("UPDATE").SelectMany(sql =>
        System.Text.RegularExpressions.Regex.Matches(sql[..sql.LastIndexOf("WHERE", StringComparison.Ordinal)], "\"(\\w+)\" = ")
            .Select(match => match.Groups[1].Value))];

    public override DbCommand CommandInitialized(CommandEndEventData eventData, DbCommand result)
    {
        // MariaDB's quotes become the standard's.
        var sql = result.CommandText.Replace('`', '"');
        Commands.Enqueue(sql);
        Before?.Invoke(sql);
        return result;
    }
}
