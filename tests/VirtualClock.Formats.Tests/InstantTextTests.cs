using System.Globalization;

namespace VirtualClock.Formats.Tests;

public class InstantTextTests
{
    private const string Berlin = "Europe/Berlin";

    [TestCase("2026-02-01 00:00:00 UTC", "2026-02-01T00:00:00+00:00")]
    [TestCase("2026-02-01 00:00:00.000000000 +05:30", "2026-02-01T00:00:00+05:30")]
    [TestCase("2026-02-01 00:00:00 -05:00 America/New_York", "2026-02-01T00:00:00-05:00")]
    [TestCase("2026-02-01T09:30:15.123456789Z", "2026-02-01T09:30:15.1234567+00:00")]
    [TestCase("2026-02-01t09:30:15,5z", "2026-02-01T09:30:15.5+00:00")]
    [TestCase("2026-02-01T09:30+0200", "2026-02-01T09:30:00+02:00")]
    [TestCase("2026-02-01 9:30:00 -5", "2026-02-01T09:30:00-05:00")]
    [TestCase("2026-02-01 09:30 GMT+2", "2026-02-01T09:30:00+02:00")]
    [TestCase("2026-02-01 09:30 Asia/Tokyo", "2026-02-01T09:30:00+09:00")]
    [TestCase("2026-02-01 09:30 America/New_York", "2026-02-01T09:30:00-05:00")]
    [TestCase("2026-02-01T09:30+09:00[Asia/Tokyo]", "2026-02-01T09:30:00+09:00")]
    [TestCase("20260201T093000Z", "2026-02-01T09:30:00+00:00")]
    [TestCase("2026-02-01", "2026-02-01T00:00:00+01:00")]
    [TestCase(" 2026-7-1  9:30 ", "2026-07-01T09:30:00+02:00")]
    [TestCase("2026/07/01 12:00 AM", "2026-07-01T00:00:00+02:00")]
    [TestCase("2026-07-01 12:30\u202Fp.m.", "2026-07-01T12:30:00+02:00")]
    [TestCase("July 1, 2026, 9pm", "2026-07-01T21:00:00+02:00")]
    [TestCase("Wed, 01 Jul 2026 09:30:00 GMT", "2026-07-01T09:30:00+00:00")]
    [TestCase("1-APR-2026", "2026-04-01T00:00:00+02:00")]
    [TestCase("24.12.2026", "2026-12-24T00:00:00+01:00")]
    [TestCase("12/24/2026 18:00", "2026-12-24T18:00:00+01:00")]
    [TestCase("03/03/2026", "2026-03-03T00:00:00+01:00")]
    [TestCase("2026-12-31 24:00", "2027-01-01T00:00:00+01:00")]
    [TestCase("2026-03-29 02:30", "2026-03-29T03:00:00+02:00")]
    [TestCase("2026-10-25 02:30", "2026-10-25T02:30:00+02:00")]
    public void Reads_an_instant(string text, string expected) => Iso(InstantText.Parse(text, Berlin)).ShouldBe(expected);

    [TestCase("2026-03-29", "2026-03-29T23:59:59.9999999+02:00")]
    [TestCase("2026-03-29 00:00", "2026-03-29T00:00:00+01:00")]
    [TestCase("9999-12-31", "9999-12-31T23:59:59.9999999+01:00")]
    public void A_bare_end_date_includes_that_day(string text, string expected) =>
        Iso(InstantText.ParseEnd(text, Berlin)).ShouldBe(expected);

    [Test]
    public void The_first_and_last_dates_work_in_every_zone()
    {
        InstantText.Parse("0001-01-01", "+09:00").ShouldBe(DateTimeOffset.MinValue);
        InstantText.ParseEnd("9999-12-31", "America/New_York").ShouldBe(DateTimeOffset.MaxValue);
    }

    [TestCase("03/04/2026", "write 2026-04-03 for 3 April, or 2026-03-04 for 4 March")]
    [TestCase("3.4.2026 09:00 UTC", "is ambiguous")]
    [TestCase("26-03-04", "year is not in full")]
    [TestCase("2026-02-30", "not a valid date")]
    [TestCase("Mon, 01 Jul 2026", "not a valid date")]
    [TestCase("2026-02", "not a valid date")]
    [TestCase("1769904000", "not a valid date")]
    [TestCase("09:30", "not a valid date")]
    [TestCase("", "not a valid date")]
    [TestCase("2026-02-01 24:01", "not a valid time")]
    [TestCase("2026-02-01 13:00 pm", "not a valid time")]
    [TestCase("2026-02-01 23:59:60", "not a valid time")]
    [TestCase("2026-02-01 09:30 IST", "names no single zone")]
    [TestCase("2026-02-01 09:30 +15:00", "offset outside")]
    [TestCase("2026-02-01 09:30 Europe/Berln", "did you mean 'Europe/Berlin'")]
    public void Refuses_what_is_wrong_or_ambiguous(string text, string expected) =>
        Should.Throw<FormatException>(() => InstantText.Parse(text, Berlin)).Message.ShouldContain(expected);

    [TestCase("09:00", 9, 0)]
    [TestCase("9:05", 9, 5)]
    [TestCase("5 PM", 17, 0)]
    public void Reads_a_time_of_day(string text, int hour, int minute) => InstantText.ParseTime(text).ShouldBe(new TimeOnly(hour, minute));

    [TestCase("9")]
    [TestCase("570")]
    [TestCase("9.30")]
    [TestCase("24:00")]
    public void Refuses_what_is_no_time_of_day(string text) =>
        Should.Throw<FormatException>(() => InstantText.ParseTime(text)).Message.ShouldContain("as in 09:30");

    private static string Iso(DateTimeOffset time) => time.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFFzzz", CultureInfo.InvariantCulture);
}
