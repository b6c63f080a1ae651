global:
  scrape_interval: 5s
  evaluation_interval: 5s
rule_files: [rules.yml]
alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]
scrape_configs:
  - job_name: linchpin
    static_configs:
      - targets: ["dashboard:8080"]
  - job_name: flink
    dns_sd_configs:
      - names: [jobmanager, taskmanager]
        type: A
        port: 9249
