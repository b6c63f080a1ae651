# Alerts show on Alertmanager's page. Give the receiver a pager, chat or mail address to send them on.
route:
  receiver: default
  group_by: [alertname, graph]
receivers:
  - name: default
