using Microsoft.Extensions.Logging;

namespace Prebind.Diagnostics;

/// <summary>The logger and the counters, for one page.</summary>
internal sealed class PageLog(ILogger logger, Telemetry telemetry, string page)
{
    public ILogger Logger => logger;

    /// <summary>The page's path, which seals and logs name it by.</summary>
    public string Page => page;

    public void Ignored(List<IgnoredField> fields)
    {
        if (fields.Count == 0)
        {
            return;
        }

        foreach (var alike in fields.GroupBy(field => field.Reason))
        {
            logger.FieldsIgnored(page, alike.Count(), alike.Key, Log.Names(alike.Select(field => field.Name)));
            telemetry.Ignored(page, alike.Key, alike.Count());
        }
    }

    public void Conflicts(int count) => telemetry.Conflicts(page, count);

    public void SealRefused(string reason, string hint)
    {
        logger.SealRefused(page, reason, hint);
        telemetry.Refused(page, reason);
    }
}
