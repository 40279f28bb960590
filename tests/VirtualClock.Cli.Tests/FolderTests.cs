using System.Diagnostics;
using System.Text.Json;
using static VirtualClock.Cli.Tests.Folder;

namespace VirtualClock.Cli.Tests;

public class FolderTests
{
    private static readonly string Backup = CronJob("backup", "0 3 * * *");

    [Test]
    public void Every_sample_is_found_by_its_content()
    {
        var samples = Directory.GetFiles(Repository.PathOf("samples")).Where(path => !path.EndsWith(".txt", StringComparison.Ordinal));
        using var folder = new Folder([.. samples.Select((path, index) => ($"{index}", File.ReadAllText(path)))]);

        folder.Run("check ~").Out.ShouldContain($" entries in {samples.Count()} files, no errors");
    }

    [TestCase("ci.yml", "on: push\njobs: { a: { steps: [{ run: 'echo schedule: x' }] } }")]
    [TestCase("service.yml", "apiVersion: v1\nkind: Service\nmetadata: { labels: { cron: a } }")]
    [TestCase("README.md", "# Jobs\n\nAdd this\n\n    0 3 * * * backup\n\nor\n```\nkind: CronJob\nspec:\n  schedule: 0 3 * * *\n```")]
    [TestCase("install.sh", "#!/bin/sh\nset -e\ncat > /etc/cron.d/a <<X\n0 3 * * * root backup\nX\necho done")]
    [TestCase("Job.java", "@Scheduled(cron = \"0 3 * * * *\")\nvoid run() {}")]
    [TestCase("job.ts", "import { a } from 'b';\nconst c = { schedule: '0 3 * * *' };")]
    [TestCase("todo.json", """[{ "id": 1, "due": "2026-01-01" }]""")]
    [TestCase("monitor.yml", "interval: 30s")]
    [TestCase("table.txt", "1 2 3 4 5 six\n2 3 4 5 6 seven")]
    [TestCase("page.html", "<pre>schedule: 0 3 * * *</pre>")]
    [TestCase("bad.yml", "interval: [")]
    [TestCase("env", "SHELL=/bin/sh\nPATH=/bin")]
    [TestCase("card.vcf", "BEGIN:VCARD\nEND:VCARD")]
    [TestCase("binary", "0 3 * * * backup\0")]
    [TestCase("empty.yml", "")]
    public void Other_files_are_passed_over_in_silence(string name, string text)
    {
        using var folder = new Folder((name, text), ("a.yml", Backup));

        folder.Run("check ~ --strict").ShouldBe(new(0, "~: 1 entry in 1 file, no errors", ""));
    }

    [TestCase("b.yml", "kind: CronJob\nspec:\n  schedule: */5 * * * *", "b.yml:3:13: invalid YAML")]
    [TestCase("b", "vdates: [{ id: b, due: { hour: 25 } }]", "b:1:32: hour 25")]
    [TestCase("b", "MAILTO=a\n0 25 * * * backup", "b:2:3: cron")]
    [TestCase("b.tf", "resource \"a\" \"b\" {\nschedule = \"0 3 * * *\"", "b.tf:1:18: invalid Terraform")]
    public void A_broken_schedule_file_fails_a_command_but_hides_no_other(string name, string text, string error)
    {
        using var folder = new Folder((name, text), ("a.yml", Backup));

        foreach (var (command, output) in ((string, string)[])[("next ~", "backup  a.yml"), ("check ~", "1 entry in 1 file, 1 error")])
        {
            var result = folder.Run(command);
            result.Code.ShouldBe(1);
            result.Error.ShouldStartWith(error);
            result.Out.ShouldContain(output);
        }
    }

    [TestCase("apiVersion: batch/v1\nkind: CronJob\n{{- if .Values.a }}\n{{- end }}", "1:1: note: this is a Helm template")]
    [TestCase("- name: a\n  cron: { hour: 2, job: b }", "1:1: note: this is an Ansible playbook")]
    [TestCase("etl:\n  backupSchedule: '0 3 * * *'", "2:3: note: skipped what looks like a schedule")]
    public void A_schedule_in_a_format_that_is_not_read_gets_a_note(string text, string note)
    {
        using var folder = new Folder(("job.yaml", text));

        var result = folder.Run("check ~ --strict");

        result.Code.ShouldBe(0);
        result.Out.ShouldStartWith($"job.yaml:{note}");
    }

    [TestCase("next ~ -n 2", "backup  x/a.yml\nTue 2026-01-06 03:00 +00:00  backup  y/a.yml")]
    [TestCase("next ~/x/a.yml ~/y/a.yml ~/ci.yml -n 2 --csv", ",false,PT0S,,y/a.yml")]
    [TestCase("next ~ -e backup --json", "\"flags\": [], \"file\": \"y/a.yml\"}")]
    [TestCase("next ~ -e *y/a.yml* -n 1", "backup  y/a.yml")]
    [TestCase("plan ~", "backup  y/a.yml")]
    [TestCase("why ~", "backup (y/a.yml) at")]
    [TestCase("list ~ --marble", "backup (y/a.yml)")]
    [TestCase("replay ~ --speed max", "backup (y/a.yml)")]
    public void Jobs_of_one_name_are_told_apart_by_their_files(string command, string part)
    {
        using var folder = new Folder(("x/a.yml", Backup), ("y/a.yml", Backup), ("ci.yml", "on: push\njobs: {}"));

        var result = folder.Run(command);

        result.Code.ShouldBe(0, result.Error);
        result.Out.ShouldContain(part);
    }

    [Test]
    public void An_entry_keeps_its_jitter_and_dependencies_in_a_folder()
    {
        using var folder = new Folder(
            ("a.yml", "[{ id: a, due: { hour: 1 }, jitter: 1h, duration: 3h }, { id: b, due: { hour: 2 }, depends_on: a }]"),
            ("b.yml", "[{ id: a, due: { hour: 5 } }]"));

        Times("plan ~ --json").ShouldBe(Times("plan ~/a.yml --json").Concat(Times("plan ~/b.yml --json")), ignoreOrder: true);

        IEnumerable<string> Times(string command) =>
            JsonSerializer.Deserialize<JsonElement[]>(folder.Run(command).Out)!.Select(row => row.GetProperty("at").GetString()!);
    }

    [TestCase("*.yml", "", "a.yml b/a.yml", "c")]
    [TestCase("/a.yml", "", "a.yml", "b/a.yml")]
    [TestCase("[Bb]in/\n# c", "", "Bin/a b/bin/a", "c/bin #_c")]
    [TestCase("b/*.y?l", "", "b/a.yml", "b/c/a.yml c/b/a.yml")]
    [TestCase("**/c/**/a\nb/**\n!b/keep", "", "c/a d/c/e/f/a b/a b/c/keep", "b/keep c/b")]
    [TestCase("*.yml  \r\n", "!a.yml", "a.yml b/c.yml", "b/a.yml")]
    [TestCase("b\n!b/a", "!a", "b/a", "a")]
    [TestCase("\\!a\n[!a-c]x\n[", "", "!a dx", "ax [")]
    public void What_git_ignores_is_passed_over(string top, string inner, string ignored, string kept)
    {
        using var folder = new Folder(
            [(".gitignore", top), ("b/.gitignore", inner), .. $"{ignored} {kept}".Split(' ').Select(name => (name, "x"))]);

        FolderWalk.Files(folder.Path).Select(file => file.Path).Where(path => !path.Contains(".git"))
            .ShouldBe(kept.Split(' '), ignoreOrder: true);
    }

    [Test]
    public void The_rules_above_a_folder_count_unless_they_ignore_it()
    {
        using var folder = new Folder(
            (".git/info/exclude", "x"), (".gitignore", "/a/y\nout/**\nout"), ("a/x", "x"), ("a/y", "x"), ("a/z", "x"), ("out/x", "x"));

        FolderWalk.Files(folder["a"]).ShouldBe([("z", null)]);
        FolderWalk.Files(folder["out"]).ShouldBe([("x", null)]);
    }

    [Test]
    [Platform("Linux,MacOsX")]
    public void Link_loops_pipes_and_huge_files_are_passed_over()
    {
        using var folder = new Folder(("a.yml", Backup), ("huge.log", new string('x', 5000)));
        Directory.CreateSymbolicLink(folder["loop"], folder.Path);
        File.CreateSymbolicLink(folder["self"], folder["self"]);
        File.CreateSymbolicLink(folder["b.yml"], folder["a.yml"]);
        using (var mkfifo = Process.Start("mkfifo", [folder["pipe"]]))
            mkfifo.WaitForExit();
        using (var huge = File.OpenWrite(folder["huge.log"]))
            huge.SetLength(1L << 28);

        folder.Run("check ~").ShouldBe(new(0, "~: 1 entry in 1 file, no errors", ""));
    }
}
