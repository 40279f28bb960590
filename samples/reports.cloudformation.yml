AWSTemplateFormatVersion: "2010-09-09"
Parameters:
  Worker: { Type: String }
  Role: { Type: String }
Resources:
  WeeklyReport:
    Type: AWS::Events::Rule
    Properties:
      ScheduleExpression: cron(0 12 ? * 2 *)
      Targets:
        - Id: report
          Arn: !Ref Worker
  MonthEnd:
    Type: AWS::Scheduler::Schedule
    Properties:
      ScheduleExpression: cron(30 18 L * ? *)
      ScheduleExpressionTimezone: Europe/Berlin
      FlexibleTimeWindow: { Mode: "OFF" }
      Target:
        Arn: !Ref Worker
        RoleArn: !Ref Role
