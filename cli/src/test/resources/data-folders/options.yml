weighted: true
window: 30d
rules: rules.yml
data-dir: data
kafka-port: 0
http-port: 0
exit-when-done: true
