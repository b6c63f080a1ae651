apiVersion: 1
providers:
  - name: Linchpin
    options:
      path: /var/lib/grafana/dashboards
