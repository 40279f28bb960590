insert into qrtz_job_details (sched_name, job_name, job_group, job_class_name, is_durable, is_nonconcurrent, is_update_data, requests_recovery)
values ('QuartzScheduler', 'jobs', 'DEFAULT', 'VirtualClock.Quartz.Tests.RecordingJob, VirtualClock.Quartz.Tests', 1, 0, 0, 1);

insert into qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group, next_fire_time, prev_fire_time, priority, trigger_state, trigger_type, start_time, misfire_instr, preferred_node_auto, retry_policy, retry_attempt, overlap_policy, job_data)
values ('QuartzScheduler', 'sync', 'jobs', 'jobs', 'DEFAULT', 639080256000000000, 639080244000000000, 5, 'WAITING', 'VCLOCK', 639080226000000000, -1, 0, 'fixed;2;00:20:00', 1, 2, cast('{"tenant":"ffffffff-ffff-ffff-ffff-ffffffffffff","limit":5,"VirtualClock.Schedule":"schema_version: 2\nzone: UTC\nvdates:\n  - id: sync\n    due:\n      - {minute: 0}\n","VirtualClock.Fired":"2026-03-02T05:00:00.0000000\u002B00:00 2026-03-02T05:00:00.0000000\u002B00:00 0 run sync"}' as blob));

insert into qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group, next_fire_time, prev_fire_time, priority, trigger_state, trigger_type, start_time, misfire_instr, preferred_node_auto, retry_policy, retry_attempt, overlap_policy, job_data)
values ('QuartzScheduler', 'report', 'jobs', 'jobs', 'DEFAULT', 639080280000000000, 639080100000000000, 5, 'WAITING', 'VCLOCK', 639080226000000000, -1, 0, 'fixed;2;00:20:00', 0, 2, cast('{"tenant":"ffffffff-ffff-ffff-ffff-ffffffffffff","limit":5,"VirtualClock.Schedule":"schema_version: 2\nzone: UTC\nvdates:\n  - id: report\n    due:\n      - {hour: \u00223,6\u0022}\n","VirtualClock.Fired":"2026-03-02T01:00:00.0000000\u002B00:00 2026-03-02T01:00:00.0000000\u002B00:00 0 run report"}' as blob));

insert into qrtz_simprop_triggers (sched_name, trigger_name, trigger_group, int_prop_1, int_prop_2, long_prop_1, long_prop_2, dec_prop_1, dec_prop_2, bool_prop_1, bool_prop_2)
values ('QuartzScheduler', 'sync', 'jobs', 0, 0, 0, 0, 0, 0, 0, 0);

insert into qrtz_simprop_triggers (sched_name, trigger_name, trigger_group, int_prop_1, int_prop_2, long_prop_1, long_prop_2, dec_prop_1, dec_prop_2, bool_prop_1, bool_prop_2)
values ('QuartzScheduler', 'report', 'jobs', 0, 0, 0, 0, 0, 0, 0, 0);
