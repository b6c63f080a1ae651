rule_files: [../../../../docker/prometheus/rules.yml]
evaluation_interval: 30s
tests:
  - name: only the stalled graph pages
    interval: 30s
    input_series:
      - {series: 'up{job="linchpin"}', values: 1x30}
      - {series: linchpin_kafka_up, values: 1x30}
      - {series: linchpin_heartbeat_age_seconds, values: 1x30}
      - {series: linchpin_rejected_records_total, values: 7x30}
      - {series: 'linchpin_alertmanager_up{alertmanager="a"}', values: 1x30}
      - {series: 'linchpin_unranked_events{graph="quiet"}', values: 0x30}
      - {series: 'linchpin_epoch{graph="quiet"}', values: 4x30}
      - {series: 'linchpin_epoch_progress_ratio{graph="quiet"}', values: 0x30}
      - {series: 'linchpin_unranked_events{graph="busy"}', values: 9x30}
      - {series: 'linchpin_epoch{graph="busy"}', values: 4+50x30}
      - {series: 'linchpin_epoch_progress_ratio{graph="busy"}', values: 0x30}
      - {series: 'linchpin_unranked_events{graph="slow"}', values: 9x30}
      - {series: 'linchpin_epoch{graph="slow"}', values: 4x30}
      - {series: 'linchpin_epoch_progress_ratio{graph="slow"}', values: 0+0.01x30}
      - {series: 'linchpin_unranked_events{graph="stalled"}', values: 9x30}
      - {series: 'linchpin_epoch{graph="stalled"}', values: 4x30}
      - {series: 'linchpin_epoch_progress_ratio{graph="stalled"}', values: 0.5x30}
    promql_expr_test:
      - expr: count by (alertname, graph) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="LinchpinJobStalled",graph="stalled"}', value: 1}

  - name: each failure has its alert
    interval: 30s
    input_series:
      - {series: 'up{job="linchpin"}', values: 0x30}
      - {series: 'linchpin_kafka_up{instance="a"}', values: 1x30}
      - {series: 'linchpin_heartbeat_age_seconds{instance="a"}', values: 0+30x30}
      - {series: 'linchpin_kafka_up{instance="b"}', values: 0x30}
      - {series: 'linchpin_heartbeat_age_seconds{instance="b"}', values: 0+30x30}
      - {series: linchpin_rejected_records_total, values: 7+1x30}
      - {series: 'linchpin_alertmanager_up{alertmanager="a"}', values: 0x30}
    promql_expr_test:
      - expr: count by (alertname, instance) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - {labels: '{alertname="LinchpinDashboardDown"}', value: 1}
          - {labels: '{alertname="LinchpinJobSilent",instance="a"}', value: 1}
          - {labels: '{alertname="LinchpinKafkaUnreachable",instance="b"}', value: 1}
          - {labels: '{alertname="LinchpinRejectingRecords"}', value: 1}
          - {labels: '{alertname="LinchpinAlertDeliveryFailing"}', value: 1}
