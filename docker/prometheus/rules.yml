# Alerts on Linchpin itself. They expect the dashboard's /metrics under the scrape job "linchpin".
# A quiet graph and a long epoch that makes progress set off none of them.
groups:
  - name: linchpin
    rules:
      - alert: LinchpinDashboardDown
        expr: absent(up{job="linchpin"} == 1)
        for: 2m
        labels: {severity: page}
        annotations:
          summary: No Linchpin dashboard answers, so its alerts are not being delivered.

      - alert: LinchpinKafkaUnreachable
        expr: linchpin_kafka_up == 0
        for: 1m
        labels: {severity: page}
        annotations:
          summary: The Linchpin dashboard cannot read from Kafka.

      - alert: LinchpinJobSilent
        expr: linchpin_heartbeat_age_seconds > 60 and linchpin_kafka_up == 1
        for: 1m
        labels: {severity: page}
        annotations:
          summary: The Linchpin job sends no heartbeat. It is down, or restarting over and over.

      - alert: LinchpinJobStalled
        expr: >
          linchpin_unranked_events > 0
          and changes(linchpin_epoch[2m]) == 0
          and changes(linchpin_epoch_progress_ratio[2m]) == 0
        for: 5m
        labels: {severity: page}
        annotations:
          summary: Graph {{ $labels.graph }} has events to rank, but no new ranking and no progress.

      - alert: LinchpinRejectingRecords
        expr: increase(linchpin_rejected_records_total[10m]) > 0
        labels: {severity: warning}
        annotations:
          summary: Linchpin is setting records aside. Its page gives the causes.

      - alert: LinchpinAlertDeliveryFailing
        expr: linchpin_alertmanager_up == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: Linchpin cannot deliver alerts to {{ $labels.alertmanager }}.
