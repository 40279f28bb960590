using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Imported;

namespace VirtualClock.Formats.Tests;

/// <summary>systemd, Serverless, Vercel, Argo, Terraform, and CloudFormation's functions.</summary>
public class PlatformTests
{
    private const string Service = "provider: aws\nfunctions:\n  f:\n    events:\n    - ";
    private const string Argo = "apiVersion: argoproj.io/v1alpha1\nkind: CronWorkflow\nmetadata: { name: a }\nspec:\n  ";
    private const string Rule = "resource \"aws_cloudwatch_event_rule\" \"a\" {\n";
    private const string Google = "resource \"google_cloud_scheduler_job\" \"a\" {\n";
    private const string Nine = "schedule_expression = \"cron(0 9 * * ? *)\"\n";
    private const string Template = "Resources:\n  A:\n    Type: AWS::Events::Rule\n    Properties:\n      ScheduleExpression: ";
    private const string Loop = "Resources:\n  Fn::ForEach::L:\n  - X\n  - ";
    private const string LoopRule = "\n  - R&{X}: { Type: 'AWS::Events::Rule', Properties: { ScheduleExpression: ";

    [TestCase("backup.timer", "Back up the database 01-01 22:15+9")]
    [TestCase("digest.serverless.yml", "send 01-01 07:00-6|purge 01-01 04:45+0")]
    [TestCase("site.vercel.json", "/api/sitemap 01-01 05:20+0|newsletter 01-07 10:00+1")]
    [TestCase("etl.argo.yml", "etl 01-02 09:10+9")]
    [TestCase("jobs.tf", "aws_scheduler_schedule.invoices 01-02 08:00+1|google_cloud_scheduler_job.export 01-03 23:40+0|"
        + "kubernetes_cron_job_v1.vacuum 01-01 04:05+0")]
    public void A_sample_has_its_jobs_in_their_zones(string name, string firsts) =>
        Sample(name, "Asia/Tokyo").Firsts().ShouldBe(firsts.Split('|'));

    [TestCase("OnCalendar=daily", "timer 01-02 00:00+9")]
    [TestCase("; a\n[Timer]\nOnBootSec=1\nOnCalendar=12:00\nOnCalendar=\n OnCalendar = Mon \\\n# b\n  08:00 UTC", "timer 01-04 08:00+0")]
    [TestCase("[Unit]\nDescription=d\n[Timer]\nUnit=a.service\nOnCalendar=weekly\nRandomizedDelaySec=0", "a 01-04 00:00+9")]
    [TestCase(Service + "schedule: { rate: ['cron(0 9 * * ? *)', 'cron(0 8 * * ? *)'] }", "f 01-01 09:00+0|f (2) 01-01 08:00+0")]
    [TestCase(Service + "eventBridge: { schedule: 'cron(0 9 * * ? *)' }", "f 01-01 09:00+0")]
    [TestCase(Service + "schedule: cron(0 ${self:custom.${self:custom.a}} * * ? *)\ncustom: { a: b, b: 9 }", "f 01-01 09:00+0")]
    [TestCase("service: s\nprovider: aws\nresources: { Resources: { R: { Type: 'AWS::Events::Rule', Properties: "
        + "{ ScheduleExpression: '${self:custom.a}' } } } }\ncustom: { a: 'cron(0 9 * * ? *)' }", "R 01-01 09:00+0")]
    [TestCase(Argo + "schedule: 0 10 * * *", "a 01-01 10:00+9")]
    [TestCase(Argo + "schedules: ['CRON_TZ=UTC 0 10 * * *']", "a 01-01 10:00+0")]
    [TestCase("/* a */ // b\nlocals {\n a = <<-X\n }\"\n X\n b = \"${f(\"}\", { c = 1 })} $${ \\\" \"\n c = [for x in y : {\n}]\n"
        + " d = { for k, v in e : k => v\n if v }\n e = { (a) = 1, b : 2 }\n}\n" + Rule + Nine + "}",
        "aws_cloudwatch_event_rule.a 01-01 09:00+0")]
    [TestCase("resource \"aws_backup_plan\" \"a\" {\nrule { schedule = \"cron(0 9 * * ? *)\" }\n"
        + "rule { schedule = \"cron(0 8 * * ? *)\" }\n}",
        "aws_backup_plan.a 01-01 09:00+0|aws_backup_plan.a (2) 01-01 08:00+0")]
    [TestCase("resource \"kubernetes_manifest\" \"a\" {\nmanifest = {\n\"kind\" = \"CronJob\"\nspec = { schedule = \"@daily\" }\n}\n}",
        "kubernetes_manifest.a 01-02 00:00+9")]
    [TestCase("""{ "resource": { "google_cloud_scheduler_job": { "a": { "schedule": "0 9 * * *", "time_zone": "Europe/Rome" } } } }""",
        "google_cloud_scheduler_job.a 01-01 09:00+1")]
    [TestCase(Loop + "[8, 9]" + LoopRule + "!Sub 'cron(0 ${X} * * ? *)' } }", "R8 01-01 08:00+0|R9 01-01 09:00+0")]
    [TestCase(Loop + "[a-b]" + LoopRule + "!FindInMap [M, !Ref X, At] } }\nMappings: { M: { a-b: { At: 'cron(0 9 * * ? *)' } } }",
        "Rab 01-01 09:00+0")]
    public void A_schedule_is_found_in_each_shape(string text, string firsts)
    {
        var file = ScheduleFile.Parse(text, "Asia/Tokyo");

        file.Firsts().ShouldBe(firsts.Split('|'));
        file.Warnings.ShouldBeEmpty();
    }

    [TestCase("[Timer]\nOnBootSec=15min", "2:1: skipped OnBootSec=15min of 'timer'", 0)]
    [TestCase("[Timer]\nOnCalendar=daily\nRandomizedDelaySec=1h", "3:1: systemd delays 'timer' at random", 1)]
    [TestCase("[Timer]\nOnCalendar=%i", "2:12: skipped 'timer' at '%i'", 0)]
    [TestCase(Service + "schedule: ${opt:rate, 'rate(1 day)'}", "5:17: skipped 'f', since this value is worked out", 0)]
    [TestCase(Service + "schedule: ${self:a}\na: ${self:a}", "5:17: skipped 'f'", 0)]
    [TestCase(Service + "schedule: { rate: 'cron(0 9 * * ? *)', enabled: false }", "5:46: 'f' is switched off by enabled", 1)]
    [TestCase("provider: aws\nfunctions: ${file(f.yml)}", "2:12: skipped the functions in '${file(f.yml)}'", 0)]
    [TestCase(Argo + "schedule: '@daily'\n  suspend: true", "6:3: 'a' is switched off by suspend", 1)]
    [TestCase(Argo + "schedule: '@daily'\n  when: a", "6:3: Argo runs 'a' only when", 1)]
    [TestCase(Rule + "schedule_expression = \"rate(${var.n} hours)\"\n}", "2:23: skipped 'aws_cloudwatch_event_rule.a', since this", 0)]
    [TestCase(Rule + "schedule_expression = \"a\" == b ? c : d\n}", "2:23: skipped 'aws_cloudwatch_event_rule.a', since this", 0)]
    [TestCase(Rule + Nine + "count = var.on ? 1 : 0\n}", "3:1: count decides how many", 1)]
    [TestCase(Rule + Nine + "is_enabled = false\n}", "3:1: 'aws_cloudwatch_event_rule.a' is switched off", 1)]
    [TestCase(Google + "schedule = \"every monday 09:00\"\n}", "2:12: skipped 'google_cloud_scheduler_job.a', since App Engine's", 0)]
    [TestCase("module \"m\" {\n  schedule = \"@daily\"\n}", "2:3: skipped the schedule of 'module.m'", 0)]
    [TestCase(Template + "cron(0 9 * * ? *)\n    Condition: Live", "6:5: 'A' exists only where the condition 'Live' holds", 1)]
    [TestCase(Template + "!Ref P\nParameters: { P: { Type: 'AWS::SSM::Parameter::Value<String>', Default: /a } }", "5:27: skipped 'A'", 0)]
    [TestCase(Template + "'{{resolve:ssm:/a}}'", "5:27: skipped 'A'", 0)]
    [TestCase(Loop + "!Ref Many" + LoopRule + "rate(1 day) } }", "2:3: skipped the schedules in Fn::ForEach::L", 0)]
    [TestCase("schedule: { spec: { cronString: ['@daily'] }, state: { paused: true } }", "1:56: this schedule is paused", 1)]
    public void What_is_skipped_or_may_differ_is_a_warning(string text, string expected, int entries)
    {
        var file = ScheduleFile.Parse(text);

        file.Notes().ShouldHaveSingleItem().ShouldStartWith(expected);
        (file.Entries.Count, file.Faults.Count).ShouldBe((entries, 0));
    }

    [TestCase("[Timer]\nOnCalendar=25:00", "2:12: OnCalendar '25:00' has the hour '25'")]
    [TestCase("[Timer]\nPersistent=true", "1:1: this systemd timer has no OnCalendar")]
    [TestCase(Service + "http: GET /", "1:1: this Serverless service has no schedule event")]
    [TestCase(Service + "schedule: { enabled: true }", "5:7: this schedule of 'f' has no rate")]
    [TestCase("""{ "crons": [{ "path": "/a" }] }""", "1:13: '/a' has no schedule")]
    [TestCase(Rule + Nine, "1:42: invalid Terraform: this block is not closed")]
    [TestCase(Rule + "a = \"b\n}", "2:5: invalid Terraform: this string is not closed")]
    [TestCase(Rule + "a = <<X\n}", "2:5: invalid Terraform: this heredoc is not closed")]
    [TestCase(Rule + "a = )\n}", "2:5: invalid Terraform: expected a value")]
    [TestCase(Google + "schedule = \"0 24 * * *\"\n}", "2:12: cron '0 24 * * *' is wrong in field 2")]
    public void A_mistake_is_reported_where_it_stands(string text, string expected) => Error(text).ShouldStartWith(expected);

    [TestCase("a {\n")]
    [TestCase("a = {\n")]
    [TestCase("a = \"${")]
    [TestCase("a ")]
    public void Terraform_s_nesting_is_limited(string piece) =>
        Error(Rule + string.Concat(Enumerable.Repeat(piece, 100_000))).ShouldContain("limit of 64");

    [Test]
    public void Loops_are_limited()
    {
        var list = $"[{string.Join(',', Enumerable.Range(0, 99))}]";
        var loops = Enumerable.Range(0, 8).Aggregate("{}", (body, level) => $"{{ 'Fn::ForEach::L{level}': [X{level}, {list}, {body}] }}");

        Error($"Resources: {loops}").ShouldContain("limit of 100,000");
    }

    [TestCase("01:00", "01:00:00")]
    [TestCase("24:00:00", "24.00:00:00")]
    [TestCase("1.12:00:00", "1.12:00:00")]
    [TestCase("2", "2.00:00:00")]
    public void A_span_is_read_as_azure_reads_it(string span, string every) =>
        ScheduleFile.Parse($$"""{ "bindings": [{ "type": "timerTrigger", "schedule": "{{span}}" }] }""").Entries[0].Due[0]
            .ShouldBeOfType<Schedules.IntervalRule>().Every.ToString().ShouldBe(every);
}
