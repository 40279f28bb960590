apiVersion: argoproj.io/v1alpha1
kind: CronWorkflow
metadata:
  name: etl
spec:
  schedules:
    - "10 6 * * 1-5"
    - "10 9 * * 6"
  timezone: Asia/Tokyo
  workflowSpec:
    workflowTemplateRef:
      name: etl
