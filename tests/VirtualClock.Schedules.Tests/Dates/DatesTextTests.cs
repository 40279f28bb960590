using CsCheck;

namespace VirtualClock.Schedules.Tests;

public class DatesTextTests
{
    [TestCase("12-24", "12-24")]
    [TestCase(" 12-24 .. 12-31 ,01-01", "12-24..12-31, 01-01")]
    [TestCase("2026-8-3..2026/08/21", "2026-08-03..2026-08-21")]
    [TestCase("Dec 24..6 JANUARY", "12-24..01-06")]
    [TestCase("APRIL-1, 3 apr 2026, Apr-03-2026", "04-01, 2026-04-03, 2026-04-03")]
    [TestCase("feb, jun..aug", "02-01..02-29, 06-01..08-31")]
    [TestCase("0001-01-01..9999-12-31", "0001-01-01..9999-12-31")]
    [TestCase("None", "none")]
    public void Text_is_read_in_each_unambiguous_form(string text, string canonical)
    {
        Dates.Parse(text).ToString().ShouldBe($"dates: {canonical}");
        Dates.Parse(text).ShouldBe(Dates.Parse(canonical));
    }

    [TestCase("03/04/2026", "'03/04/2026' at character 1 is ambiguous; write 2026-03-04 for 4 March or 2026-04-03 for 3 April")]
    [TestCase("01-01, 3.4.", "'3.4.' at character 8 is ambiguous; write 03-04 for 4 March or 04-03 for 3 April")]
    [TestCase("03-04-26", "is ambiguous; write YYYY-03-04 for 4 March")]
    [TestCase("24.12.2026", "is in a form that can be ambiguous; write 2026-12-24 for 24 December")]
    [TestCase("24-12", "has month 24, which is out of range (1 to 12); the month comes before the day")]
    [TestCase("01-01..02-30", "'02-30' at character 8 has day 30, which is out of range; write 1 to 29 for February")]
    [TestCase("2026-02-29", "write 1 to 28 for February 2026")]
    [TestCase("0000-01-01", "has year 0")]
    [TestCase("Decmber 24", "names no month; write December")]
    [TestCase("2026-12-24..01-06", "has a year at one end only")]
    [TestCase("2026-12-24..2026-01-06", "ends before it starts; write 2026-01-06..2026-12-24")]
    [TestCase("12-24,", "a date is missing at character 7")]
    [TestCase("", "a date is missing at character 1")]
    [TestCase("12-24...12-31", "'.12-31' at character 8 is not a date")]
    [TestCase("Dec 24, 2026", "'2026' at character 9 is not a date")]
    [TestCase("١٢-٢٤", "is not a date")]
    public void An_error_says_what_and_where(string text, string message) =>
        Should.Throw<FormatException>(() => Dates.Parse(text)).Message.ShouldContain(message, Case.Sensitive);

    [Test]
    public void Any_text_parses_and_prints_back_or_gives_a_position() => Gen
        .OneOf(
            "12-24", "02-29", "2026-03-04", "2026", "0", "00", "13", "31", "99999999999", "-", "/", ".", "..", ",", " ", "dec", "İ", "\n")
        .Array[0, 6].Select(string.Concat).Holds(5000, text =>
        {
            DateRule rule;
            try
            {
                rule = Dates.Parse(text);
            }
            catch (FormatException error)
            {
                error.Message.ShouldMatch("^dates: (?s).*at character [0-9]+");
                return;
            }
            Dates.Parse(rule.Keys.Single().Text).ShouldBe(rule);
        });
}
