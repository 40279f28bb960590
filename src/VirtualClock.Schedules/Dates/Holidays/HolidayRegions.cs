using PublicHoliday;
using Districts = PublicHoliday.NewZealandPublicHoliday.ProvincialDistricts;
using French = PublicHoliday.FrancePublicHoliday.Regions;
using Nations = PublicHoliday.UKBankHoliday.UkCountries;

namespace VirtualClock.Schedules;

/// <summary>The holiday calendars, by ISO 3166 code.</summary>
internal static class HolidayRegions
{
    // The package's Orthodox Easter takes the Julian calendar to be 13 days behind, which it is in these years only.
    private const int FirstOrthodoxYear = 1900;
    private const int LastOrthodoxYear = 2099;

    // The law lists the dates of Matariki up to this year.
    private const int LastMatarikiYear = 2052;

    private const string Provinces = "AB BC MB NB NL NS NT NU ON PE QC SK YT";

    public static IReadOnlyDictionary<string, HolidayCalendar> All { get; } =
        Countries().Concat(Regions()).Concat(Institutions()).ToDictionary(calendar => calendar.Code, StringComparer.OrdinalIgnoreCase);

    /// <exception cref="ArgumentException">There is no such calendar. The message lists the choices.</exception>
    public static HolidayCalendar Find(string region)
    {
        var parts = region.Trim().ToUpperInvariant().Split(['-', '_'], 2);
        parts[0] = parts[0] == "UK" ? "GB" : parts[0];
        if (All.TryGetValue(string.Join('-', parts), out var calendar))
            return calendar;
        var known = All.ContainsKey(parts[0]);
        var choices = All.Keys.Where(code => known ? code.Split('-')[0] == parts[0] : !code.Contains('-', StringComparison.Ordinal));
        throw new ArgumentException(
            $"holidays '{region}' is not a known {(known ? "region" : "country code")}; "
            + $"write {English.List(choices.Order(StringComparer.Ordinal), "or")}",
            nameof(region));
    }

    private static HolidayCalendar[] Countries() =>
    [
        new("AT", () => new AustriaPublicHoliday()),
        new("AU", () => new AustraliaPublicHoliday()),
        new("BE", () => new BelgiumPublicHoliday()),
        new("BR", () => new BrazilPublicHoliday()),
        new("CA", () => new CanadaPublicHoliday()),
        new("CH", () => new SwitzerlandPublicHoliday()),
        new("CZ", () => new CzechRepublicPublicHoliday()),
        new("DE", () => new GermanPublicHoliday()),
        new("DK", () => new DenmarkPublicHoliday()),
        new("EE", () => new EstoniaPublicHoliday()),
        new("ES", () => new SpainPublicHoliday()),
        new("FI", () => new FinlandPublicHoliday()),
        new("FR", () => new FrancePublicHoliday()),
        new("GB", () => new UKBankHoliday()),
        new("GR", () => new GreecePublicHoliday(), FirstOrthodoxYear, LastOrthodoxYear),
        new("HR", () => new CroatiaPublicHoliday()),
        new("HU", () => new HungaryPublicHoliday()),
        new("IE", () => new IrelandPublicHoliday()),
        new("IT", () => new ItalyPublicHoliday()),
        // The years in which the package has the equinoxes on the right dates.
        new("JP", () => new JapanPublicHoliday(), 1980, 2075),
        new("LT", () => new LithuaniaPublicHoliday()),
        new("LU", () => new LuxembourgPublicHoliday()),
        new("LV", () => new LatviaPublicHoliday()),
        new("ME", () => new MontenegroPublicHoliday(), FirstOrthodoxYear, LastOrthodoxYear),
        new("MX", () => new MexicoPublicHoliday()),
        new("NL", () => new DutchPublicHoliday()),
        new("NO", () => new NorwayPublicHoliday()),
        new("NZ", () => new NewZealandPublicHoliday(), lastYear: LastMatarikiYear),
        new("PL", () => new PolandPublicHoliday()),
        new("PT", () => new PortugalPublicHoliday()),
        new("RO", () => new RomanianPublicHoliday(), FirstOrthodoxYear, LastOrthodoxYear),
        new("RS", () => new SerbianPublicHoliday(), FirstOrthodoxYear, LastOrthodoxYear),
        new("SE", () => new SwedenPublicHoliday()),
        new("SI", () => new SloveniaPublicHoliday()),
        new("SK", () => new SlovakiaPublicHoliday()),
        // The years of .NET's Umm al-Qura calendar.
        new("TR", () => new TurkeyPublicHoliday(), 1901, 2076),
        new("US", () => new USAPublicHoliday()),
        new("ZA", () => new SouthAfricaPublicHoliday()),
    ];

    private static HolidayCalendar[] Institutions() =>
    [
        new("ECB", () => new EcbTargetClosingDay()) { Words = "the ECB's TARGET closing days" },
        new("US-FED", () => new USAFederalReserveHoliday()) { Words = "Federal Reserve holidays" },
        new("US-NYSE", () => new USANewYorkStockExchangeHoliday()) { Words = "New York Stock Exchange holidays" },
        new("CA-QC-GOV", () => new CanadaQuebecGovClosingDay()) { Words = "the Quebec government's closing days" },
    ];

    private static HolidayCalendar[] Regions() =>
    [
        .. Of("AU", Coded<AustraliaPublicHoliday.States>(), state => new AustraliaPublicHoliday { State = state }),
        .. Of("CA", Provinces.Split(' ').Select(code => (code, code)), code => new CanadaPublicHoliday(code)),
        .. Of("CH", Coded<SwitzerlandPublicHoliday.Cantons>(), canton => new SwitzerlandPublicHoliday { Canton = canton }),
        .. Of("DE", Coded<GermanPublicHoliday.States>(), state => new GermanPublicHoliday { State = state }),
        .. Of(
            "FR",
            [
                ("57", French.AlsaceMoselle), ("67", French.AlsaceMoselle), ("68", French.AlsaceMoselle), ("971", French.Guadeloupe),
                ("972", French.Martinique), ("973", French.Guyane), ("974", French.Reunion), ("976", French.Mayotte),
                ("BL", French.SaintBarthelemy), ("MF", French.SaintMartin), ("NC", French.NouvelleCaledonie),
                ("PF", French.PolynesieFrancaise), ("WF", French.WallisEtFutuna),
            ],
            region => new FrancePublicHoliday { Region = region }),
        .. Of(
            "GB",
            [("ENG", Nations.England), ("NIR", Nations.NorthernIreland), ("SCT", Nations.Scotland), ("WLS", Nations.Wales)],
            nation => new UKBankHoliday(nation)),
        .. Of(
            "NZ",
            [
                ("AUK", Districts.AUCKLAND), ("CAN", Districts.CANTERBURY), ("CAN-SOUTH", Districts.SOUTH_CANTERBURY),
                ("CIT", Districts.CHATHAM_ISLANDS), ("HKB", Districts.HAWKES_BAY), ("MBH", Districts.MARLBOROUGH),
                ("NSN", Districts.NELSON), ("NTL", Districts.NORTHLAND), ("OTA", Districts.OTAGO), ("STL", Districts.SOUTHLAND),
                ("TKI", Districts.TARANAKI), ("WGN", Districts.WELLINGTON), ("WTC", Districts.WESTLAND),
            ],
            district => new NewZealandPublicHoliday { ProvincialDistrict = district },
            LastMatarikiYear),
        .. Of(
            "PT",
            [("20", PortugalPublicHoliday.Regions.Acores), ("30", PortugalPublicHoliday.Regions.Madeira)],
            region => new PortugalPublicHoliday { Region = region }),
    ];

    private static IEnumerable<HolidayCalendar> Of<T>(
        string country, IEnumerable<(string Code, T Value)> regions, Func<T, PublicHolidayBase> create, int lastYear = 9999) =>
        regions.Select(region => new HolidayCalendar($"{country}-{region.Code}", () => create(region.Value), lastYear: lastYear));

    // These enumerations name regions by their ISO codes, beside members that stand for the whole country.
    private static IEnumerable<(string Code, T Value)> Coded<T>()
        where T : struct, Enum => Enum.GetValues<T>()
        .Select(value => (Code: value.ToString(), value))
        .Where(pair => pair.Code is not ("All" or "ALL" or "OnlyOfficial"));
}
