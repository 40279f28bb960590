namespace VirtualClock.Formats.Tests;

/// <summary>Files that load, although their own systems refuse them.</summary>
public class FaultTests
{
    private const string Rule = "Resources: { A: { Type: 'AWS::Events::Rule', Properties: { ScheduleExpression: ";
    private const string Scheduler = "Resources: { A: { Type: 'AWS::Scheduler::Schedule', Properties: { ScheduleExpression: ";
    private const string Event = "Resources: { F: { Type: 'AWS::Serverless::Function', Properties: { Events: { T: { Type: ";
    private const string Sam = Event + "Schedule, Properties: { Schedule: 'rate(1 day)', ";
    private const string Workflow = "jobs: {}\non:\n  schedule:\n    ";
    private const string Service = "provider: aws\nfunctions:\n  f:\n    events:\n    - schedule: ";

    [TestCase(Rule + "rate(1 hours) } } }", "write rate(1 hour)")]
    [TestCase(Rule + "rate(5 minute) } } }", "write rate(5 minutes)")]
    [TestCase(Rule + "Rate(2 Days) } } }", "write rate(2 days)")]
    [TestCase(Rule + "'at(2027-01-01T00:00:00)' } } }", "only EventBridge Scheduler has at( )")]
    [TestCase(Rule + "rate(1 day), StartDate: 2027-01-01 } } }", "refuses StartDate on the type AWS::Events::Rule")]
    [TestCase(Rule + "rate(1 day), State: disabled } } }", "refuses the state 'disabled'")]
    [TestCase(Rule + "rate(1 day), state: ENABLED } } }", "CloudFormation does not know the key 'state'; write State")]
    [TestCase(Sam + "ScheduleExpressionTimezone: UTC } } } } } }", "make it a ScheduleV2")]
    [TestCase(Sam + "Enabled: true, State: ENABLED } } } } } }", "refuses Enabled beside State")]
    [TestCase(Event + "ScheduleV2, Properties: { ScheduleExpression: 'rate(1 day)', Enabled: true } } } } } }", "refuses Enabled on the")]
    [TestCase("0 9 * * monday x", "cronie refuses the name 'monday'; write mon")]
    [TestCase("0 9 * jan-Sept * x", "cronie refuses the name 'Sept'")]
    [TestCase(Workflow + "- cron: 0 9 * JANUARY *", "GitHub refuses the name 'JANUARY'")]
    [TestCase(Workflow + "cron: 0 9 * * *", "GitHub refuses a mapping as schedule")]
    [TestCase(Workflow + "- { cron: 0 9 * * *, time_zone: UTC }", "GitHub does not know the key 'time_zone'; write timezone")]
    [TestCase("kind: CronJob\nspec: { schedule: TZ=UTC @daily }", "Kubernetes refuses a zone in the schedule")]
    [TestCase("apiVersion: batch/v1\nkind: Cronjob\nspec: { schedule: '@daily' }", "does not know the kind 'Cronjob'")]
    [TestCase(Service + "rate(1 hours)", "write rate(1 hour)")]
    [TestCase(Service + "{ rate: rate(1 day), timezone: UTC }", "add method: scheduler")]
    [TestCase("resource \"aws_cloudwatch_event_rule\" \"a\" { schedule_expression = \"rate(2 day)\" }", "write rate(2 days)")]
    [TestCase("""{ "crons": [{ "path": "/a", "schedule": "0 9 * * MON" }] }""", "Vercel refuses the letters")]
    [TestCase("""{ "crons": [{ "path": "/a", "schedule": "0 9 1 * 1" }] }""", "Vercel refuses a day of month together")]
    [TestCase("""{ "bindings": [{ "type": "timerTrigger", "schedule": "25:30:00" }] }""", "Azure refuses the span '25:30:00'")]
    [TestCase("[Unit]\nOnCalendar=hourly\n[Timer]\nOnCalendar=daily", "systemd ignores OnCalendar in [Unit]")]
    [TestCase("[Timer]\nOnCalender=hourly\nOnCalendar=daily", "write OnCalendar in [Timer]")]
    [TestCase("cronString: ['0 9 ? * *']", "Temporal")]
    public void What_its_system_refuses_loads_with_a_fault(string text, string message)
    {
        var file = ScheduleFile.Parse(text);

        file.Entries.Count.ShouldBe(1);
        file.Faults.ShouldHaveSingleItem().Message.ShouldContain(message, Case.Sensitive);
        file.Warnings.ShouldContain(file.Faults[0]);
    }

    [TestCase(Scheduler + "rate(1 hours) } } }")]
    [TestCase(Scheduler + "'at(2027-01-01T00:00:00)' } } }")]
    [TestCase(Rule + "rate(1 hour) } } }")]
    [TestCase(Sam + "Enabled: false } } } } } }")]
    [TestCase("- due: { cron: 0 9 * * monday, dialect: crontab }")]
    public void What_its_system_takes_has_none(string text) => ScheduleFile.Parse(text).Faults.ShouldBeEmpty();
}
