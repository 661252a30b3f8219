namespace DemoSite.Data;

/// <summary>The cities that the cascading select offers for each sample country.</summary>
public static class Cities
{
    public static string[] In(Country? country) => country?.Name switch
    {
        "Chile" => ["Arica", "Santiago", "Valdivia"],
        "Japan" => ["Kyoto", "Sapporo", "Sendai"],
        "Kenya" => ["Kisumu", "Mombasa", "Nairobi"],
        "Norway" => ["Bergen", "Oslo", "Tromsø"],
        "Portugal" => ["Évora", "Lisbon", "Porto"],
        _ => [],
    };
}
