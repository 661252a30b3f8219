namespace DemoSite.Layout;

/// <summary>The visitor's time zone. The demo has no accounts, so it takes that from the URL.</summary>
public static class UserZones
{
    public static IReadOnlyList<string> Ids { get; } = ["UTC", "Europe/Berlin", "America/New_York", "Asia/Kolkata"];

    #region zone
    public static TimeZoneInfo Of(HttpContext http)
    {
        var id = http.Request.Query["zone"].ToString();
        return Ids.Contains(id) && TimeZoneInfo.TryFindSystemTimeZoneById(id, out var zone) ? zone : TimeZoneInfo.Utc;
    }
    #endregion
}
