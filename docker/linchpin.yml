# One file serves the job and the dashboard. Each passes over the other's options.
bootstrap-servers: kafka:19092
rules: /etc/linchpin/rules.yml
parallelism: 2
top: 20
alertmanager: http://alertmanager:9093
