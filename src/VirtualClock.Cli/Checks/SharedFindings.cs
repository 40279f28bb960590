using VirtualClock.Schedules;

namespace VirtualClock.Cli;

/// <summary>The notes that are about all of a check's arguments together. Each goes to the first place that it concerns.</summary>
internal static class SharedFindings
{
    private const int MostNamed = 6;

    public static void AddPileUps(List<Audit> audits, DateTimeOffset from, Zone zone, int least)
    {
        var jobs = audits.SelectMany(audit => audit.Jobs, (audit, job) => (Audit: audit, job.File, job.Index)).ToList();
        foreach (var (at, members) in PileUps.Of(jobs.ConvertAll(job => job.File.File.Entries[job.Index]), from.UtcTicks, least))
        {
            var (audit, first, index) = jobs[members[0]];
            var names = members.Take(MostNamed).Select(member => jobs[member]).Select(job => $"'{job.File.File.Entries[job.Index].Id}'"
                + (job.File.Name == first.Name ? "" : $" ({job.File.Name}:{job.File.File.PositionOf(job.Index).Line})"));
            var all = English.List(members.Count > MostNamed ? names.Append($"{English.Number(members.Count - MostNamed)} more") : names);
            var message = $"{English.Number(members.Count)} jobs start at one instant, first on {TimeText.Readable(zone.At(at))}: {all}; "
                + "if they share a machine or a service, spread them out";
            audit.Findings.Add(new(Level.Note, "pile-up", first.At(index, message)));
        }
    }

    public static void AddAssumedZone(List<Audit> audits, Zone zone)
    {
        var files = audits.SelectMany(audit => audit.Source.Files, (audit, file) => (Audit: audit, File: file))
            .Where(each => each.File.ZoneAssumedAt is not null).ToList();
        if (files is not [var (audit, first), ..])
            return;
        var where = files.Count > 1 ? $"here and in {English.Count(files.Count - 1, "more schedule")}" : "here";
        var message = $"no zone is named {where}, so this machine's zone, {zone}, was assumed; if the jobs run in another, give --zone";
        audit.Findings.Add(new(Level.Note, "assumed-zone", first.At(first.ZoneAssumedAt!.Value, message)));
    }
}
