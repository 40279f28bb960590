using System.Globalization;
using CsCheck;

namespace VirtualClock.Schedules.Tests;

/// <summary>A rule with any of the parts that RFC 5545 allows beside its frequency, a start, a zone and a window.</summary>
internal sealed record RandomRule(Dictionary<string, string> Parts, DateTime Start, string Zone, DateTime End)
{
    public static readonly string[] Frequencies = ["SECONDLY", "MINUTELY", "HOURLY", "DAILY", "WEEKLY", "MONTHLY", "YEARLY"];
    public static readonly string[] Days = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];

    public static readonly Gen<RandomRule> Any = Gen.Int[0, int.MaxValue - 1].Select(seed => Make(new Random(seed)));

    public string Text => string.Join(';', Parts.Select(part => $"{part.Key}={part.Value}"));

    /// <summary>0 is SECONDLY and 6 YEARLY.</summary>
    public int Frequency => Array.IndexOf(Frequencies, Parts["FREQ"]);

    public VirtualDate Entry => new("rule") { Zone = Zone, Due = [new RecurrenceRule(Text, Start)] };

    public bool Has(string part) => Parts.ContainsKey(part);

    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Text} from {Start:s} in {Zone}");

    private static RandomRule Make(Random random)
    {
        var frequency = Pick(0, 1, 2, 2, 3, 3, 4, 4, 4, 5, 5, 5, 6, 6, 6, 6);
        var parts = new Dictionary<string, string> { ["FREQ"] = Frequencies[frequency] };
        var start = new DateTime(1995, 1, 1).AddDays(random.Next(15_000)).AddSeconds(random.Next(3600));
        start = start.Date.AddHours(random.Next(24)).AddMinutes(Pick(0, 30, start.Minute)).AddSeconds(Pick(0, start.Second));
        var zone = Pick("UTC", "Europe/Berlin", "America/New_York", "Australia/Lord_Howe", "Asia/Kolkata", "America/Sao_Paulo");
        if (Schedules.Zone.Find(zone).SpanAt(start.Ticks) is { End: < Tick.End } span && random.Next(4) == 0)
            start = new DateTime(span.End + span.Offset).AddMinutes(-Pick(10, 90, 30 + 60 * 24, 30 + 60 * 24 * 7) + Pick(0, 60));
        var length = TimeSpan.FromDays(((double[])[0.01, 0.5, 12, 200, 400, 1200, 3300])[frequency]);
        Maybe(50, "INTERVAL", () => Number(Pick(1, 2, 2, 3, 4, 5, 7, frequency < 3 ? random.Next(1, 100) : 13)));
        Maybe(frequency < 3 ? 10 : 30, "BYMONTH", () => List(4, () => Number(Pick(start.Month, random.Next(1, 13)))));
        Maybe(frequency == 6 ? 20 : 0, "BYWEEKNO", () => List(3, () => Signed(Pick(1, 52, 53, random.Next(1, 54)))));
        Maybe(frequency == 6 ? 15 : frequency < 3 ? 5 : 0, "BYYEARDAY",
            () => List(4, () => Signed(Pick(start.DayOfYear, 366, random.Next(1, 366)))));
        Maybe(frequency == 4 ? 0 : frequency < 3 ? 10 : 30, "BYMONTHDAY", () => List(4, () => Signed(Pick(start.Day, random.Next(1, 32)))));
        var most = frequency < 5 || parts.ContainsKey("BYWEEKNO") ? 0 : frequency == 5 || parts.ContainsKey("BYMONTH") ? 5 : 53;
        var numbered = most == 0 ? 0 : Pick(0, 50, 100);
        Maybe(frequency < 3 ? 20 : 55, "BYDAY", () => List(5, () =>
            (random.Next(100) < numbered ? Signed(random.Next(most) + 1) : "") + Pick(Days)));
        Maybe(20, "BYHOUR", () => List(3, () => Number(Pick(start.Hour, 2, random.Next(24)))));
        Maybe(20, "BYMINUTE", () => List(3, () => Number(Pick(start.Minute, random.Next(60)))));
        Maybe(15, "BYSECOND", () => List(3, () => Number(random.Next(60))));
        Maybe(parts.Keys.Any(key => key.StartsWith("BY", StringComparison.Ordinal)) ? 20 : 0, "BYSETPOS",
            () => List(3, () => Signed(Pick(1, 1, 2, 3, 8))));
        Maybe(30, "WKST", () => Pick(Days));
        Maybe(25, "COUNT", () => Number(random.Next(1, 25)));
        var until = start + length * random.NextDouble() + TimeSpan.FromHours(frequency < 2 ? 0 : 14);
        Maybe(parts.ContainsKey("COUNT") ? 0 : 25, "UNTIL", () => until.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture));
        return new RandomRule(parts, start, zone, start + length);

        T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string Number(int number) => number.ToString(CultureInfo.InvariantCulture);
        string Signed(int number) => Number(Pick(number, number, -number));
        string List(int longest, Func<string> item) =>
            string.Join(',', Enumerable.Range(0, random.Next(longest) + 1).Select(_ => item()).Distinct());

        void Maybe(int percent, string name, Func<string> value)
        {
            if (random.Next(100) < percent)
                parts[name] = value();
        }
    }
}
