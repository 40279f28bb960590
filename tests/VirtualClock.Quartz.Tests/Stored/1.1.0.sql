insert into qrtz_job_details (sched_name, job_name, job_group, job_class_name, is_durable, is_nonconcurrent, is_update_data, requests_recovery)
values ('QuartzScheduler', 'all', 'DEFAULT', 'VirtualClock.Quartz.Tests.RecordingJob, VirtualClock.Quartz.Tests', 1, 0, 0, 1);

insert into qrtz_job_details (sched_name, job_name, job_group, job_class_name, is_durable, is_nonconcurrent, is_update_data, requests_recovery)
values ('QuartzScheduler', 'latest', 'DEFAULT', 'VirtualClock.Quartz.Tests.RecordingJob, VirtualClock.Quartz.Tests', 1, 0, 0, 1);

insert into qrtz_job_details (sched_name, job_name, job_group, job_class_name, is_durable, is_nonconcurrent, is_update_data, requests_recovery)
values ('QuartzScheduler', 'none', 'DEFAULT', 'VirtualClock.Quartz.Tests.RecordingJob, VirtualClock.Quartz.Tests', 1, 0, 0, 1);

insert into qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group, next_fire_time, prev_fire_time, priority, trigger_state, trigger_type, start_time, misfire_instr, preferred_node_auto, retry_attempt, overlap_policy, job_data)
values ('QuartzScheduler', 'daily', 'all', 'all', 'DEFAULT', 639086400000000002, 639086400000000001, 5, 'BLOCKED', 'VCLOCK', 639083952000000000, -1, 0, 0, 2, cast('{"VirtualClock.Schedule":"schema_version: 2\nzone: Europe/Berlin\nvdates:\n  - id: daily\n    due:\n      - {hour: 9}\n    omit:\n      - {day_of_week: sat..sun}\n    shift: 1d\n    duration: 5m\n    flags: [a]\n","VirtualClock.Fired":"2026-03-09T09:00:00.0000000\u002B01:00 2026-03-08T09:00:00.0000000\u002B01:00 0 run daily"}' as blob));

insert into qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group, next_fire_time, prev_fire_time, priority, trigger_state, trigger_type, start_time, misfire_instr, preferred_node_auto, retry_attempt, overlap_policy, job_data)
values ('QuartzScheduler', 'newer', 'latest', 'latest', 'DEFAULT', 639086448000000000, 639086412000000000, 5, 'WAITING', 'VCLOCK', 639083952000000000, 1, 0, 0, 2, cast('{"VirtualClock.Schedule":"schema_version: 2\nzone: UTC\nvdates:\n  - id: newer\n    due:\n      - {minute: 20}\n","VirtualClock.Fired":"2026-03-09T08:20:00.0000000\u002B00:00 2026-03-09T08:20:00.0000000\u002B00:00 0 run newer"}' as blob));

insert into qrtz_triggers (sched_name, trigger_name, trigger_group, job_name, job_group, next_fire_time, prev_fire_time, priority, trigger_state, trigger_type, start_time, misfire_instr, preferred_node_auto, retry_attempt, overlap_policy, job_data)
values ('QuartzScheduler', 'nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn#239E62BD1330C979', 'none', 'none', 'DEFAULT', 639086424000000000, 639086388000000000, 5, 'ACQUIRED', 'VCLOCK', 639083952000000000, 2, 0, 0, 2, cast('{"VirtualClock.Schedule":"schema_version: 2\nzone: UTC\nvdates:\n  - id: nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn\n    due:\n      - {minute: 40}\n","VirtualClock.Fired":"2026-03-09T07:40:00.0000000\u002B00:00 2026-03-09T07:40:00.0000000\u002B00:00 0 run nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn"}' as blob));

insert into qrtz_simprop_triggers (sched_name, trigger_name, trigger_group, int_prop_1, int_prop_2, long_prop_1, long_prop_2, dec_prop_1, dec_prop_2, bool_prop_1, bool_prop_2)
values ('QuartzScheduler', 'daily', 'all', 0, 0, 0, 0, 0, 0, 0, 0);

insert into qrtz_simprop_triggers (sched_name, trigger_name, trigger_group, int_prop_1, int_prop_2, long_prop_1, long_prop_2, dec_prop_1, dec_prop_2, bool_prop_1, bool_prop_2)
values ('QuartzScheduler', 'newer', 'latest', 0, 0, 0, 0, 0, 0, 0, 0);

insert into qrtz_simprop_triggers (sched_name, trigger_name, trigger_group, int_prop_1, int_prop_2, long_prop_1, long_prop_2, dec_prop_1, dec_prop_2, bool_prop_1, bool_prop_2)
values ('QuartzScheduler', 'nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn#239E62BD1330C979', 'none', 0, 0, 0, 0, 0, 0, 0, 0);

insert into qrtz_fired_triggers (sched_name, entry_id, trigger_name, trigger_group, instance_name, fired_time, sched_time, priority, state, job_name, job_group, is_nonconcurrent, requests_recovery)
values ('QuartzScheduler', 'NON_CLUSTERED1269923210493', 'daily', 'all', 'NON_CLUSTERED', 639086400000000001, 639086400000000001, 5, 'EXECUTING', 'all', 'DEFAULT', 0, 1);

insert into qrtz_fired_triggers (sched_name, entry_id, trigger_name, trigger_group, instance_name, fired_time, sched_time, priority, state, is_nonconcurrent, requests_recovery)
values ('QuartzScheduler', 'NON_CLUSTERED1269923210496', 'nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn#239E62BD1330C979', 'none', 'NON_CLUSTERED', 639086412000000000, 639086424000000000, 5, 'ACQUIRED', 0, 0);
