using System.Text;
using CsCheck;
using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Imported;

namespace VirtualClock.Formats.Tests;

public class AnyFormatTests
{
    private static readonly string[] Samples =
    [
        "jobs.crontab", "cronjobs.kubernetes.yml", "nightly.github.yml", "reports.cloudformation.yml", "cleanup.function.json",
        "backup.timer", "digest.serverless.yml", "site.vercel.json", "etl.argo.yml", "jobs.tf",
    ];

    [TestCaseSource(nameof(Samples))]
    public void A_sample_is_saved_and_loaded_with_the_same_times(string name)
    {
        var (file, from, to) = (Sample(name, "Europe/Berlin"), At("2027-03-01T00:00Z"), At("2027-11-10T00:00Z"));

        foreach (var saved in (ScheduleFile[])[ScheduleFile.Parse(file.ToYaml()), ScheduleFile.Parse(file.ToJson())])
        {
            saved.ShouldBe(file);
            saved.Occurrences(from, to).SequenceEqual(file.Occurrences(from, to)).ShouldBeTrue();
        }
    }

    [Test]
    public void A_saved_file_keeps_the_meaning_of_each_dialect() =>
        ScheduleFile.Load(Repository.PathOf("tests/VirtualClock.Formats.Tests/Saved/dialects.yml")).Firsts().ShouldBe(
        [
            "ncrontab 01-01 09:00+1", "crontab 01-02 03:17+1", "kubernetes 01-01 04:00+1", "github 01-04 03:17+1", "aws 01-04 12:00+1",
        ]);

    [TestCaseSource(nameof(Samples))]
    public void Encodings_and_line_ends_make_no_difference(string name)
    {
        var (text, expected) = (File.ReadAllText(Repository.PathOf($"samples/{name}")), Sample(name, "Europe/Berlin"));

        (Encoding, string)[] forms = [(Encoding.UTF8, "\r\n"), (Encoding.Unicode, "\r"), (Encoding.UTF32, "\n")];
        foreach (var (encoding, lineEnd) in forms)
        {
            var file = Read([.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))]);
            file.ShouldBe(expected);
            file.Notes().ShouldBe(expected.Notes());
        }
    }

    [TestCaseSource(nameof(Samples))]
    public void A_damaged_sample_loads_or_gives_errors(string name)
    {
        var text = File.ReadAllText(Repository.PathOf($"samples/{name}"));
        var damage = Gen.OneOf(
            "", "\n", " ", "[]", "{}", ",", ": ", "- ", "\"", "*", "~", "-", "#", "=", "@", "\n---\n", "99999999999", "\u2003");

        Gen.Select(Gen.Int[0, text.Length - 30], Gen.Int[0, 8], damage).Array[1, 3].Holds(200, edits =>
        {
            var damaged = edits.Aggregate(text, (each, edit) => each.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3));
            try
            {
                var file = ScheduleFile.Parse(damaged);
                ScheduleFile.Parse(file.ToYaml()).ShouldBe(file, damaged);
            }
            catch (ScheduleFileException error)
            {
                error.Errors.ShouldAllBe(each => each.Line >= 1 && each.Column >= 1, damaged);
            }
        });
    }

    [TestCase("[Unit]\n[Service]\nExecStart=/bin/x", "a systemd unit")]
    [TestCase("SHELL=/bin/sh\n1 5 cron.daily nice run-parts /etc/cron.daily", "an anacrontab")]
    [TestCase("<?xml version=\"1.0\"?>\n<plist version=\"1.0\"></plist>", "a launchd property list")]
    [TestCase("<Task version=\"1.2\"><Triggers/></Task>", "a task of the Windows Task Scheduler")]
    [TestCase("<job-scheduling-data/>", "Quartz's XML")]
    [TestCase("<!DOCTYPE html>", "XML or HTML")]
    [TestCase("[\"vcalendar\", [], []]", "jCal")]
    [TestCase("name = \"w\"\n[triggers]\ncrons = [\"0 9 * * *\"]", "a TOML or INI file")]
    [TestCase("// build\npipeline {\n}", "a Jenkinsfile")]
    [TestCase("{{- if .Values.on }}\napiVersion: batch/v1\nkind: CronJob\n{{- end }}", "a Helm template")]
    [TestCase("apiVersion: batch/v1\nkind: CronJob\nspec:\n  schedule: {{ .Values.schedule }}", "a Helm template")]
    [TestCase("schedules:\n- cron: 0 9 * * *", "an Azure pipeline")]
    [TestCase("version: 2\nupdates:\n- package-ecosystem: nuget", "a Dependabot configuration")]
    [TestCase("{ \"extends\": [\"config:recommended\"], \"timezone\": \"UTC\" }", "a Renovate configuration")]
    [TestCase("{ \"schedule\": [\"before 5am\"] }", "a Renovate configuration")]
    [TestCase("{\n  // don't: [\n  packageRules: [],\n}", "a Renovate configuration")]
    [TestCase("- hosts: all\n  tasks: []", "an Ansible playbook or task list")]
    [TestCase("- name: Back up\n  ansible.builtin.cron: { hour: 2, job: x }", "an Ansible playbook or task list")]
    [TestCase("- name: Back up\n  cron: name=a hour=2 job=x", "an Ansible playbook or task list")]
    [TestCase("image: { repository: a }\nschedule: 0 9 * * *", "a Helm values file")]
    [TestCase("backup: { enabled: true, schedule: 0 9 * * * }", "a Helm values file")]
    [TestCase("kind: CronJob\n{% if on %}\nspec: {}\n{% endif %}", "a template")]
    public void A_format_that_is_not_read_is_named(string text, string name) =>
        Error(text).ShouldContain($"this is {name}, which is not read");

    [TestCase("x-old: |\n  0 9 * * * backup\n  [Timer]\nvdates: [{ id: a }]")]
    [TestCase("# 0 9 * * * backup\n- id: a")]
    [TestCase("x-a=b: 1\nvdates: [{ id: a }]")]
    [TestCase("? vdates\n: [{ id: a }]")]
    [TestCase("/*\n * 2 jobs\n */ [{ \"id\": \"a\" }]")]
    public void Our_own_file_is_not_taken_for_another(string text) =>
        ScheduleFile.Parse(text).Entries.ShouldHaveSingleItem().Id.ShouldBe("a");

    [TestCase("a")]
    [TestCase("* ")]
    [TestCase("@")]
    public void A_huge_line_that_is_no_format_gets_an_error(string piece) =>
        Errors(string.Concat(Enumerable.Repeat(piece, 100_000))).ShouldNotBeEmpty();

    [Test]
    public void The_late_items_of_a_long_list_keep_their_values_and_positions()
    {
        var item = "- { id: \"é😀\", flags: ['null', b], shift: null, due: [{ hour: [9, 10] }] }\n";
        var text = string.Concat(Enumerable.Repeat(item, 400));

        ScheduleFile.Parse(text).Entries.Distinct().ShouldBe(ScheduleFile.Parse(item).Entries);
        Errors(text + "- { hours: 1,  parallel: 0 }").Select(error => (error.Line, error.Column)).ShouldBe([(401, 5), (401, 26)]);
    }
}
