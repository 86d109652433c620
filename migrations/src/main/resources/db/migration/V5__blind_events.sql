-- A blinded viewer's events are numbered without the detections, which would show evoked waves.
alter table session add detections bigint not null default 0;

update session s set detections =
    (select count(*) from session_event where session_id = s.id and type in ('spindle', 'slow_wave'));
