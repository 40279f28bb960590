using CsCheck;

namespace VirtualClock.Schedules.Tests;

// Each fast way to read or ask a string gives what the general one gives.
[Parallelizable(ParallelScope.All)]
public class CronShortcutTests
{
    [Test]
    public void A_common_string_is_read_as_the_full_reader_reads_it()
    {
        var piece = Gen.OneOf(
            "*", "*", "0", "1", "2", "5", "7", "07", "12", "23", "31", "59", "-", "-", "/", "/", ",", ",", "L", "mon", "SUN", "Dec", "x");
        var field = Gen.Frequency((3, Gen.OneOf("*", "1", "L", "2-6/2", "*/3", "1,*")), (2, piece.Array[1, 5].Select(string.Concat)));
        Gen.Select(field.Array[5, 6].Select(fields => string.Join(' ', fields)), Gen.OneOf(CronDialect.Unix, CronDialect.Cronos))
            .Holds(50_000, sample =>
            {
                var (text, dialect, common, full) = (sample.Item1, sample.Item2, default(CronFields), default(CronFields));
                if (!CommonCron.TryRead(text, dialect, ref common))
                    return;
                CronParser.ReadFields(text, text, dialect, seed: null, ref full);
                Summary(common).ShouldBe(Summary(full));
            });
    }

    [Test]
    public void Listing_asking_the_string_and_asking_its_entry_agree() => Gen.Select(
        Gen.OneOf("*/20 *", "3,25,48 2,10,21", "0 0", "30 2", "59 23", "15,45 0-3", "0 1,2"),
        Gen.OneOf("* * *", "* * 2,5", "* * 0", "1,25-30 * *", "L 3,10 *", "* 3-4 0", "13 * 5", "1 1,4,7,10 *", "29 2 *", "* * 0#1"),
        Gen.OneOf("UTC", "+05:30", "America/New_York", "Australia/Lord_Howe", "America/Havana", "Pacific/Apia", "Africa/Casablanca"),
        Gen.OneOf("2011-03-10", "2011-09-29", "2011-11-04", "2011-12-27", "2026-10-01", "2399-12-01", "0001-01-01", "9999-11-01"),
        Gen.OneOf(CronDialect.Unix, CronDialect.Temporal, CronDialect.NCrontab, CronDialect.Crontab)).Holds(1500, sample =>
        {
            var (times, days, zone, start, dialect) = sample;
            var text = $"{times} {days}";
            dialect = text.AsSpan().ContainsAny('L', '#') ? CronDialect.Unix : dialect;
            var cron = Cron.Parse(text, dialect, zone);
            var entry = new VirtualDate(text) { Due = [new CronRule(text, dialect)], Zone = zone };
            var time = new DateTimeOffset(DateOnly.ParseExact(start, "O"), TimeOnly.MinValue, TimeSpan.Zero);
            var listed = cron.Occurrences(time.AddTicks(1), DateTimeOffset.MaxValue).Take(80).Select(each => (Occurrence?)each).ToList();
            foreach (var expected in listed.Count < 80 ? [.. listed, null] : listed)
            {
                var (direct, general) = (cron.Next(time), entry.Next(time));
                (direct == expected && general == expected && direct?.At.Offset == expected?.At.Offset).ShouldBeTrue();
                time = expected?.At ?? time;
            }
        });

    [Test]
    public void The_rarest_date_is_found_across_the_end_of_a_century() =>
        Cron.Parse("0 0 29 2 sun", CronDialect.Cronos).From("2088-03-01", 1).ShouldBe("2128-02-29T00:00");

    private static string Summary(CronFields fields) =>
        string.Join(' ', Enumerable.Range(0, 6).Select(unit => fields[(CronUnit)unit]))
        + $" {fields.HasSeconds} {fields.Repeating} {fields.Either} {string.Join(',', fields.Rare?.LastDays ?? [])}";
}
