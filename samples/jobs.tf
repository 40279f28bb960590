# One job on each of three platforms, and one whose schedule is not known here.
resource "aws_scheduler_schedule" "invoices" {
  name                         = "invoices-${var.stage}"
  schedule_expression          = "cron(0 8 2 * ? *)"
  schedule_expression_timezone = "Europe/Madrid"

  flexible_time_window {
    mode = "OFF"
  }
}

resource "google_cloud_scheduler_job" "export" {
  name     = "export"
  schedule = "40 23 * * 0"
}

resource "kubernetes_cron_job_v1" "vacuum" {
  metadata {
    name = "vacuum"
  }
  spec {
    schedule = "5 4 * * *"
    timezone = "Etc/UTC"
  }
}

resource "aws_cloudwatch_event_rule" "poll" {
  schedule_expression = var.poll_schedule
}
