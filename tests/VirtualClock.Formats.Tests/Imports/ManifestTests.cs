using static VirtualClock.Formats.Tests.Files;
using static VirtualClock.Formats.Tests.Imported;

namespace VirtualClock.Formats.Tests;

public class ManifestTests
{
    private const string Job = "apiVersion: batch/v1\nkind: CronJob\nmetadata: { name: a }\nspec:\n  ";
    private const string Workflow = "jobs: {}\non:\n  schedule:\n  - ";
    private const string Schedule = "Resources:\n  A:\n    Type: AWS::Scheduler::Schedule\n    Properties:\n      ScheduleExpression: ";
    private const string Timer = """{ "bindings": [{ "type": "timerTrigger", "schedule": """;

    [Test]
    public void CronJobs_are_found_among_other_kinds()
    {
        var file = Sample("cronjobs.kubernetes.yml");

        file.Firsts().ShouldBe(["backup 01-01 02:30+1", "reindex never"]);
        file.Notes().ShouldBe(
        [
            "1:1: skipped 1 object (ConfigMap), since only CronJobs and CronWorkflows are read",
            "31:3: 'reindex' is switched off by suspend, so it has no occurrences",
        ]);
    }

    [Test]
    public void A_workflow_is_in_utc_unless_it_names_a_zone() =>
        Sample("nightly.github.yml", "Asia/Tokyo").Firsts().ShouldBe(["Nightly 01-01 03:17+0", "Nightly (2) 01-03 02:30-5"]);

    [Test]
    public void A_template_is_in_utc_unless_it_names_a_zone() =>
        Sample("reports.cloudformation.yml", "Asia/Tokyo").Firsts().ShouldBe(["WeeklyReport 01-04 12:00+0", "MonthEnd 01-31 18:30+1"]);

    [Test]
    public void A_function_is_in_the_callers_zone() =>
        Sample("cleanup.function.json", "Asia/Tokyo").Firsts().ShouldBe(["cleanup 01-04 09:00+9"]);

    [TestCase(Job + "schedule: 0 10 * * *\n  suspend: false\n  timeZone:", "a 01-01 10:00+9")]
    [TestCase(Job + "schedule: 0 10 * * *\n  labels: { a-b: 1, a_b: 2, c }\n  args: [a: 1, b: 2, !x y]\n---\n---\n", "a 01-01 10:00+9")]
    [TestCase("{ apiVersion: v1, kind: CronJobList, items: [{ spec: { schedule: '@daily' } }] }", "cronjob 01-02 00:00+9")]
    [TestCase("""[{ "kind": "CronJob", "spec": { "schedule": "@daily" } }]""", "cronjob 01-02 00:00+9")]
    [TestCase("true: { schedule: [{ cron: 0 9 * * * }] }", "workflow 01-01 09:00+0")]
    [TestCase("# weekly\ncron(0 12 ? * 2 *)\n", "cron(0 12 ? * 2 *) 01-04 12:00+9")]
    [TestCase("""{ "Name": "n", "ScheduleExpression": "rate(7 hours)", "StartDate": "2027-01-02T03:04:00Z" }""", "n 01-02 03:04+0")]
    [TestCase("""{ "Name": "n", "ScheduleExpression": "cron(0 9 * * ? *)", "EndDate": "2026-01-01T00:00:00Z" }""", "n never")]
    [TestCase("""{ "ScheduleExpression": "at(2027-02-03T04:05:00)", "EndDate": "2026-01-01T00:00:00Z" }""", "schedule 02-03 04:05+0")]
    [TestCase("Rules: [{ EventPattern: '{}' }, { Name: n, ScheduleExpression: 'cron(0 9 * * ? *)' }]", "n 01-01 09:00+0")]
    [TestCase(
        "Resources: { F: { Type: 'AWS::Serverless::Function', Properties: { Events: { T: { Type: Schedule, Properties: "
        + "{ Schedule: 'cron(0 9 * * ? *)' } } } } } }",
        "F/T 01-01 09:00+0")]
    public void A_schedule_is_found_in_each_shape(string text, string expected)
    {
        var file = ScheduleFile.Parse(text, "Asia/Tokyo");

        file.Firsts().ShouldBe([expected]);
        file.Warnings.ShouldBeEmpty();
    }

    [Test]
    public void A_name_that_is_in_several_namespaces_gets_them_in_front()
    {
        static string Item(string space, string name) =>
            $"- {{ kind: CronJob, metadata: {{ name: {name}, namespace: {space} }}, spec: {{ schedule: '@daily' }} }}\n";

        ScheduleFile.Parse("apiVersion: v1\nkind: List\nitems:\n" + Item("x", "a") + Item("y", "a") + Item("y", "b"))
            .Entries.Select(entry => entry.Id).ShouldBe(["x/a", "y/a", "b"]);
    }

    [TestCase(Job + "schedule: CRON_TZ=Asia/Tokyo 0 9 * * *", "5:13: Kubernetes refuses a zone in the schedule of a new CronJob")]
    [TestCase(Job + "schedule: '@every 90m'", "5:13: Kubernetes counts @every from when the CronJob was made")]
    [TestCase(Job + "schedule: '@daily'\n  jobTemplate: { spec: { timeZone: UTC } }", "6:26: timeZone has no effect here")]
    [TestCase(Workflow + "cron: '*/4 * * * *'", "4:11: GitHub runs a schedule at most every 5 minutes")]
    [TestCase(Workflow + "cron: 1,58 3-4 * * *", "4:11: GitHub runs a schedule at most every 5 minutes")]
    [TestCase(Workflow + "cron: 0 0 */2 * 1", "4:11: GitHub does not say how a step")]
    [TestCase(Workflow + "cron: 0 0 * * 7", "4:11: GitHub documents the days of the week as 0 to 6")]
    [TestCase(Schedule + "rate(1 hour)", "5:27: EventBridge counts a rate from when the schedule was made")]
    [TestCase(Schedule + "!Sub rate(${N} hours)", "5:27: skipped 'A', since this value is worked out")]
    [TestCase(Schedule + "!Ref P\nParameters: { P: { Default: 'cron(0 9 * * ? *)' } }", "5:27: ScheduleExpression is the parameter P")]
    [TestCase(Schedule + "cron(0 9 * * ? *)\n      State: DISABLED", "6:7: 'A' is switched off by State")]
    [TestCase(Schedule + "cron(0 9 * * ? *)\n      State: !If [a, b, c]", "6:14: State is worked out")]
    [TestCase(Schedule + "cron(0 9 * * ? *)\n      FlexibleTimeWindow: { Mode: FLEXIBLE }", "6:29: EventBridge delays 'A' at random")]
    [TestCase(Timer + "\"01:00:00\" }] }", "1:54: Azure counts a span from the function's last run")]
    [TestCase(Timer + "\"0 9 * * *\", \"runOnStartup\": true }] }", "1:67: skipped the run at startup")]
    [TestCase(Timer + "\"0 9 * * *\" }], \"disabled\": true }", "1:70: 'timer' is switched off by disabled")]
    public void What_is_skipped_or_may_differ_is_a_warning(string text, string expected) => Warning(text).ShouldStartWith(expected);

    [Test]
    public void The_schedule_of_another_kind_is_pointed_out() =>
        ScheduleFile.Parse(Job + "schedule: '@daily'\n---\nkind: Backup\nspec: { schedule: '@daily' }").Notes()
            .ShouldContain("8:9: skipped the schedule of this Backup, since only CronJobs and CronWorkflows are read");

    [TestCase(Job + "schedule: 0 9 * * 7", "5:13: cron '0 9 * * 7' is wrong in field 5")]
    [TestCase(Job + "suspend: true", "5:3: the CronJob 'a' has no spec.schedule")]
    [TestCase(Job + "schedule: '@daily'\n  schedule: '@hourly'", "6:3: duplicate key 'schedule', first given on line 5")]
    [TestCase(Job + "schedule: '@daily'\n  timezone: UTC", "6:3: Kubernetes does not know the key 'timezone'; write timeZone")]
    [TestCase(Job + "schedule: '@daily'\n  timeZone: Tokyo Standard Time", "6:13: Kubernetes needs a zone's IANA name")]
    [TestCase(Job + "schedule: TZ=UTC @daily\n  timeZone: UTC", "5:13: Kubernetes refuses a zone in schedule together with timeZone")]
    [TestCase(Job + "schedule: '@daily'\n  suspend: later", "6:12: suspend must be true or false")]
    [TestCase(Job + "schedule: */5 * * * *", "5:13: invalid YAML: a value that starts with * must be in quotes")]
    [TestCase("apiVersion: v1\nkind: Service\nspec: {}", "1:1: this Kubernetes manifest has no CronJob, only 1 object (Service)")]
    [TestCase("on: push\njobs: {}", "1:1: this GitHub workflow has no on.schedule")]
    [TestCase(Workflow + "0 9 * * *", "4:5: an item of on.schedule needs a value for cron")]
    [TestCase(Workflow + "{ cron: 0 9 * * *, tz: UTC }", "4:24: unknown key 'tz' in an item of on.schedule")]
    [TestCase(Workflow + "cron: TZ=UTC 0 9 * * *", "4:11: the github dialect has no zone prefix")]
    [TestCase(Schedule + "cron(0 9 * * * *)", "5:27: cron 'cron(0 9 * * * *)' needs ?")]
    [TestCase(Schedule, "2:3: 'A' has no ScheduleExpression")]
    [TestCase(Schedule + "0 9 * * ? *", "5:27: EventBridge needs cron( ) around the fields")]
    [TestCase("Resources: { A: { Type: 'AWS::S3::Bucket' } }", "1:1: this CloudFormation template has no EventBridge rule")]
    [TestCase(Timer + "\"%Every%\" }] }", "1:54: the schedule '%Every%' is an app setting")]
    [TestCase("""{ "bindings": [{ "type": "httpTrigger" }] }""", "1:15: this Azure function has no timerTrigger")]
    public void A_mistake_is_reported_where_it_stands(string text, string expected) => Error(text).ShouldStartWith(expected);
}
