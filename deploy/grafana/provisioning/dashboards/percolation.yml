apiVersion: 1
providers:
  - name: Percolation
    type: file
    options:
      path: /etc/grafana/dashboards
